// Generate writes the verbs for each number of operands, as Go has no variadic type parameters.
//
// Usage: generate FILE
package main

import (
	"bytes"
	_ "embed"
	"go/format"
	"log"
	"os"
	"strconv"
	"strings"
	"text/template"
)

// An arity is a number of operands.
type arity int

// Each repeats a pattern for each operand, as a list.
func (n arity) Each(pattern string) string { return strings.Join(n.expand(pattern), ", ") }

// Lines repeats a pattern for each operand, one to a line.
func (n arity) Lines(pattern string) string { return strings.Join(n.expand(pattern), "\n") }

// In a pattern, $ is the operand's name, @ its element type and # its number.
func (n arity) expand(pattern string) (items []string) {
	for k := 0; k < int(n); k++ {
		name := string(rune('a' + k))
		fields := strings.NewReplacer("$", name, "@", "T"+strconv.Itoa(k), "#", strconv.Itoa(k))
		items = append(items, fields.Replace(pattern))
	}
	return items
}

//go:embed verbs.tmpl
var source string

func generate() ([]byte, error) {
	var text bytes.Buffer
	err := template.Must(template.New("verbs").Parse(source)).Execute(&text, map[string]any{
		"Arities":  []arity{1, 2, 3, 4},
		"Verbs":    []string{"ForEach", "Apply", "Modify"},
		"Prefixes": []string{"", "Enumerate"},
	})
	if err != nil {
		return nil, err
	}
	return format.Source(text.Bytes())
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate FILE")
	}
	code, err := generate()
	if err == nil {
		err = os.WriteFile(os.Args[1], code, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}
