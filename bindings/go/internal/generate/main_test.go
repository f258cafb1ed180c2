package main

import (
	"bytes"
	"os"
	"testing"
)

func TestCommittedVerbsAreFresh(t *testing.T) {
	fresh, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	committed, err := os.ReadFile("../../verbs_typed.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(committed, fresh) {
		t.Error("verbs_typed.go is out of date: run go generate")
	}
}
