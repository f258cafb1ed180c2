package callbacks

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

// The other tests prove little about the pointer rules if the checks are silently off.
func TestStrictChecksAreOn(t *testing.T) {
	switch os.Getenv("TRIOT_STRICT_CGO") {
	case "":
		t.Skip("make test-go turns the checks on")
	case "child":
		storeGoPointerInC()
		return
	}
	child := exec.Command(os.Args[0], "-test.run=TestStrictChecksAreOn")
	child.Env = append(os.Environ(), "TRIOT_STRICT_CGO=child")
	output, err := child.CombinedOutput()
	if err == nil || !bytes.Contains(output, []byte("Go pointer stored into non-Go memory")) {
		t.Errorf("a broken rule gave %v:\n%s", err, output)
	}
}
