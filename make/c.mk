# The C suite, with each compiler. tests/c/check.h says how to add a test.

SUITES += c
HAVE_c := command -v gcc && command -v g++ && command -v clang && command -v clang++
PACKAGES_c := build-essential clang
.PHONY: test-c test-huge

# The tests that need no operating system. Together they are one program.
C_TESTS := $(wildcard tests/c/*.c)
C_SUPPORT := main arrays operations recorder
C_HEADERS := $(wildcard tests/c/*.h) $(HEADERS)
C_COMPILERS := gcc clang
C_DIR := $(TARGET_DIR)/c
# Ends a deadlock, where the system has the command.
WATCHDOG := $(if $(shell command -v timeout),timeout 600)
LINK_resources := $(foreach f,malloc calloc realloc posix_memalign pthread_create,-Wl,--wrap=$f)

# $(call c_programs,FOLDER,COMPILER AND FLAGS,LIBRARY): rules for FOLDER/suite and FOLDER/hosted/*.
define c_programs
$(C_DIR)/$1/%.o: tests/c/%.c $(C_HEADERS)
	@mkdir -p $$(@D)
	$2 -std=c99 $(WARNINGS) -Iinclude -c $$< -o $$@

$(C_DIR)/$1/suite: $(C_TESTS:tests/c/%.c=$(C_DIR)/$1/%.o) $3
	$2 $$^ $(SYSTEM_LIBS) -o $$@

$(patsubst tests/c/%.c,$(C_DIR)/$1/%,$(wildcard tests/c/hosted/*.c)): \
    %: %.o $(C_SUPPORT:%=$(C_DIR)/$1/%.o) $3
	$2 $$^ $$(LINK_$$(@F)) $(SYSTEM_LIBS) -o $$@
endef

$(foreach cc,$(C_COMPILERS),$(eval $(call c_programs,$(cc),$(cc) $(CFLAGS),$(STATIC_LIB))))

# The header and its macros as C++. Under -Os the macros take another path.
CXX_gcc := g++ -Os
CXX_clang := clang++ -O1
$(C_DIR)/%/macros++: tests/c/macros.c $(C_DIR)/%/main.o $(C_DIR)/%/arrays.o $(STATIC_LIB)
	$(CXX_$*) -std=c++11 $(WARNINGS) -Iinclude -x c++ $< -x none $(filter-out $<,$^) \
	  $(SYSTEM_LIBS) -o $@

# $(call run_each,PROGRAMS,RUNNER)
run_each = @for program in $1; do echo $$program; $(WATCHDOG) $2 $$program || exit; done

test-c: $(C_COMPILERS:%=$(C_DIR)/%/suite) $(C_COMPILERS:%=$(C_DIR)/%/macros++) \
        $(addprefix $(C_DIR)/gcc/hosted/,threads helpers exceptions resources long_sums flushing small_stack prefetching)
	$(call run_each,$^)

test-huge: $(C_DIR)/gcc/hosted/huge
	$<
