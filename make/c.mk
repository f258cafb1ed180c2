# The C suite, with each compiler.

SUITES += c
HAVE_c := command -v gcc && command -v clang
PACKAGES_c := build-essential clang
.PHONY: test-c

# The tests that need no operating system. Together they are one program.
C_TESTS := $(wildcard tests/c/*.c)
C_DIR := $(TARGET_DIR)/c

$(C_DIR)/%/suite: $(C_TESTS) $(wildcard tests/c/*.h) $(HEADERS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$* -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude $(C_TESTS) $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

test-c: $(C_DIR)/gcc/suite $(C_DIR)/clang/suite
	$(C_DIR)/gcc/suite
	$(C_DIR)/clang/suite
