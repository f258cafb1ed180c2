# What has been released, against today's library. tests/abi/released holds each release's headers,
# binary interface, names and examples, which never change. `make abi-snapshot` records additions.

SUITES += abi
HAVE_abi := command -v python3 && command -v clang && command -v $(CXX) && nm --version | grep GNU
PACKAGES_abi := binutils build-essential clang python3
.PHONY: test-abi abi-snapshot

ABI_DIR := $(TARGET_DIR)/abi
RELEASED := tests/abi/released
RELEASES := $(notdir $(wildcard $(RELEASED)/*))
# $(call released,FILE) is that file of each release that has one.
released = $(wildcard $(RELEASED)/*/$1)
ABI_LINK := -L$(LIB_DIR) -ltriot -lm

# The C tests that use nothing newer than a release. They are built against its headers.
C_TESTS_0.1.0 := main arrays recorder verbs folds plans macros views
C_TESTS_0.1.1 := $(C_TESTS_0.1.0) operations operation_rules macro_checks sweeps overlap \
  view_operations dlpack elementwise extremes reductions integer_reductions contraction convolution
# Those of C++ are the release's own, as much of what they check lies in the headers.
released_cpp = $(wildcard $(RELEASED)/$1/cpp/*.cpp)

$(ABI_DIR)/%/c-suite: tests/abi/blocks.c $(wildcard tests/c/*.[ch]) | $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) -std=c99 -O1 $(WARNINGS) -I$(RELEASED)/$*/include -Itests/c $< \
	  $(C_TESTS_$*:%=tests/c/%.c) $(ABI_LINK) -o $@

$(ABI_DIR)/%/cpp-suite: tests/c/main.c tests/c/check.h | $(STATIC_LIB)
	@rm -rf $@.d && mkdir -p $@.d
	$(CC) -I$(RELEASED)/$*/include -c $< -o $@.d/main.o
	$(foreach source,$(call released_cpp,$*),$(CXX) -std=c++17 $(WARNINGS) \
	  $(CPP_FLAGS_$(basename $(notdir $(source)))) -I$(RELEASED)/$*/include -Itests/cpp \
	  -c $(source) -o $@.d/$(notdir $(source)).o &&) $(CXX) $@.d/*.o $(ABI_LINK) -o $@

# $(call manual_programs,HEADERS) builds the C and C++ examples of a release into the folder $@.d.
define manual_programs
tests/extract-examples c c $@.d/c $(RELEASED)/$*/manual-$*.md
$(if $(call released_cpp,$*),tests/extract-examples cpp cpp $@.d/cpp $(RELEASED)/$*/manual-$*.md)
@for source in $@.d/*/*; do \
  case $$source in *.c) compiler='$(CC) -std=c99' ;; *) compiler='$(CXX) -std=c++17' ;; esac; \
  $$compiler $(WARNINGS) -I$1 $$source $(ABI_LINK) -o $$source.out || exit; \
done
touch $@
endef

$(ABI_DIR)/%/manual: | $(STATIC_LIB)
	$(call manual_programs,$(RELEASED)/$*/include)

$(ABI_DIR)/%/manual-rebuilt: $(HEADERS) $(wildcard include/*.hpp include/triot/*) | $(STATIC_LIB)
	$(call manual_programs,include)

ABI_SUITES := $(foreach release,$(RELEASES),\
  $(ABI_DIR)/$(release)/c-suite \
  $(if $(call released_cpp,$(release)),$(ABI_DIR)/$(release)/cpp-suite))
ABI_MANUALS := $(RELEASES:%=$(ABI_DIR)/%/manual) $(RELEASES:%=$(ABI_DIR)/%/manual-rebuilt)

# The suites of Rust, Fortran and Go run the released examples in those languages. The last two also
# check the released names.
test-abi: $(STATIC_LIB) $(ABI_SUITES) $(ABI_MANUALS)
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so
	$(call run_each,$(ABI_SUITES) $(ABI_MANUALS:%=%.d/*/*.out),env LD_LIBRARY_PATH=$(LIB_DIR))
	python3 tests/abi/names.py $(call released,make.txt) -- make
	$(CARGO) doc --quiet -p triot-core --all-features --no-deps --target-dir $(ABI_DIR)/rust
	python3 tests/abi/names.py $(call released,rust.txt) -- rust $(ABI_DIR)/rust/doc/triot_core

abi-snapshot: $(STATIC_LIB)
	python3 tests/abi/snapshot.py $(LIB_DIR)/libtriot.so --record
