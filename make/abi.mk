# The binary interface against its snapshot. `make abi-snapshot` records additions.
# C tests that are built against the released header must also pass on today's shared library.

SUITES += abi
HAVE_abi := command -v python3 && command -v clang && nm --version | grep GNU
PACKAGES_abi := binutils clang python3
.PHONY: test-abi abi-snapshot

RELEASED_TESTS := tests/abi/blocks.c \
  $(patsubst %,tests/c/%.c,main arrays recorder verbs folds plans macros views)

$(TARGET_DIR)/abi/released: $(RELEASED_TESTS) $(wildcard tests/c/*.h tests/abi/released/*.h) \
                            | $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) -std=c99 -O1 $(WARNINGS) -Itests/abi/released -Itests/c $(RELEASED_TESTS) \
	  -L$(LIB_DIR) -ltriot -lm -o $@

test-abi: $(STATIC_LIB) $(TARGET_DIR)/abi/released
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so
	LD_LIBRARY_PATH=$(LIB_DIR) $(TARGET_DIR)/abi/released

abi-snapshot: $(STATIC_LIB)
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so --record
