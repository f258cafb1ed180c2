# Long runs that look for faults, outside `make test` and `make test-all`.
#
#   make fuzz       both fuzz targets at once under AddressSanitizer, for FUZZ_RUNS cases each, or
#                   until FUZZ_SECONDS have passed
#   make mutants    whether the tests notice deliberate faults in layout and plan. It installs
#                   cargo-mutants under target/

LINTS += lint-fuzz
.PHONY: fuzz fuzz-c_api fuzz-rust_api fuzz-build mutants lint-fuzz

FUZZ_RUNS ?= 1000000
FUZZ_SECONDS ?= 1200
TOOLS := $(TARGET_DIR)/tools
FUZZ_DIR := $(TARGET_DIR)/fuzz
# Naming the target keeps these flags from the build scripts. Comparisons are not traced: that is
# slow, and no byte of a case reaches one unchanged.
FUZZ_TARGET = $(shell rustc --print host-tuple)
FUZZ_FLAGS := --cfg=fuzzing -Zsanitizer=address -Cpasses=sancov-module \
  $(addprefix -Cllvm-args=-sanitizer-coverage-,level=3 inline-8bit-counters pc-table)

# The sanitizers are not yet stable in rustc.
fuzz-build:
	RUSTC_BOOTSTRAP=1 RUSTFLAGS='$(FUZZ_FLAGS)' $(CARGO) build --manifest-path tests/fuzz/Cargo.toml \
	  --target $(FUZZ_TARGET) --target-dir $(FUZZ_DIR)

fuzz: fuzz-build
	$(MAKE) -j2 --assume-old=fuzz-build fuzz-c_api fuzz-rust_api

# The entropic schedule would take half the time, to keep count of so many features.
fuzz-c_api fuzz-rust_api: fuzz-%: fuzz-build
	@mkdir -p $(FUZZ_DIR)/corpus/$*
	ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=4:detect_leaks=0:detect_stack_use_after_return=0 \
	  $(FUZZ_DIR)/$(FUZZ_TARGET)/debug/$* $(FUZZ_DIR)/corpus/$* -runs=$(FUZZ_RUNS) \
	  -max_total_time=$(FUZZ_SECONDS) -max_len=600 -len_control=0 -timeout=60 -entropic=0 \
	  -artifact_prefix=$(FUZZ_DIR)/$*-

$(TOOLS)/bin/%:
	$(CARGO) install --debug --locked --root $(TOOLS) $*

# $(call mutate,SECONDS). A mutant that loops is ended by a limit on its processor time, and so
# counts as caught, however busy the machine is.
mutate = RUST_BACKTRACE=0 $(TOOLS)/bin/cargo-mutants mutants -p triot-planning \
  --config tests/planning/mutants.toml --output $(TARGET_DIR) $(MUTANTS_FLAGS) \
  --cargo-arg='--config=target."cfg(all())".runner="prlimit --cpu=$1 --as=4000000000 --core=0"'

# A few cases catch most of them, and only the others get all.
mutants: $(TOOLS)/bin/cargo-mutants
	TRIOT_TEST_CASES=600 $(call mutate,3) || [ $$? = 2 ]
	$(call mutate,60) --iterate

lint-fuzz:
	$(CARGO) fmt --manifest-path tests/fuzz/Cargo.toml --check
