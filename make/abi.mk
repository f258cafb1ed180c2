# The binary interface against its snapshot. `make abi-snapshot` records additions.

SUITES += abi
HAVE_abi := command -v python3 && command -v clang && nm --version | grep GNU
PACKAGES_abi := binutils clang python3
.PHONY: test-abi abi-snapshot

test-abi: $(STATIC_LIB)
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so

abi-snapshot: $(STATIC_LIB)
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so --record
