# `make run`, `make uai`, and the tests of c-examples/ and of the C in the manual, with each compiler.
# The manual's programs are also C++.

SUITES += examples
HAVE_examples := for cc in $(C_COMPILERS); do \
  echo 'int main(void) { return 0; }' | $$cc -fopenmp -include omp.h -x c - -o /dev/null \
  || exit; done
PACKAGES_examples := build-essential clang libomp-dev
.PHONY: run uai test-examples

EXAMPLE_DIR := $(TARGET_DIR)/c-examples
EXAMPLES := $(filter-out mpi,$(basename $(notdir $(wildcard c-examples/*.c))))
EXAMPLE_INPUTS := c-examples/example.h $(HEADERS) $(STATIC_LIB)
FLAGS_openmp := -fopenmp
# $(call build_example,COMPILER,SOURCE,PROGRAM)
build_example = $1 -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude $2 $(STATIC_LIB) $(SYSTEM_LIBS) -o $3

define example_rule
$(EXAMPLE_DIR)/$1/%: c-examples/%.c $(EXAMPLE_INPUTS)
	@mkdir -p $$(@D)
	$$(call build_example,$1 $$(FLAGS_$$*),$$<,$$@)
endef
$(foreach cc,$(C_COMPILERS),$(eval $(call example_rule,$(cc))))

# The plain loops get the best that the compiler can do. A warning must not stop a user here.
NATIVE = $(shell $(CC) -march=native -E -x c /dev/null >/dev/null 2>&1 && echo -march=native)
$(EXAMPLE_DIR)/compare: c-examples/compare.c $(EXAMPLE_INPUTS)
	@mkdir -p $(@D)
	$(CC) -O3 -ffast-math $(NATIVE) -Iinclude $< $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

UAI := $(EXAMPLE_DIR)/uai
$(UAI): $(wildcard c-examples/uai/*) $(EXAMPLE_INPUTS)
	@mkdir -p $(@D)
	$(call build_example,$(CC),$(filter %.c,$^),$@)

uai: $(UAI)

run: $(EXAMPLE_DIR)/compare
	@$< "$$SHAPE"

test-examples: export OMP_NUM_THREADS := 3
test-examples: $(foreach cc,$(C_COMPILERS),$(EXAMPLES:%=$(EXAMPLE_DIR)/$(cc)/%))
	$(call run_each,$^)
	$(MAKE) run SHAPE=40x30x20x10
	tests/c/try-shapes $(EXAMPLE_DIR)/compare
	tests/extract-examples c c $(EXAMPLE_DIR)/manual README.md $(wildcard docs/*.md)
	@for source in $(EXAMPLE_DIR)/manual/*.c; do for cc in $(C_COMPILERS); do \
	  echo "$$cc $$source"; \
	  $(call build_example,$$cc,$$source,$$source.out) && $(WATCHDOG) $$source.out || exit; \
	done; \
	  echo "$(CXX) $$source"; \
	  $(CXX) -std=c++11 $(WARNINGS) -Iinclude -x c++ $$source -x none $(STATIC_LIB) $(SYSTEM_LIBS) \
	    -o $$source.out && $(WATCHDOG) $$source.out || exit; \
	done
