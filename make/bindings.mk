# The wrappers that are written from bindings/operations.toml. They are committed, so that building
# needs no Python.

LINTS += lint-bindings
.PHONY: bindings lint-bindings

bindings:
	python3 bindings/generate.py

lint-bindings:
	python3 bindings/generate.py --check
