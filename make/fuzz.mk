# Long runs that look for faults, outside `make test`. Each installs its tool under target/.
#
#   make fuzz       both fuzz targets at once under AddressSanitizer, for FUZZ_SECONDS
#   make mutants    whether the tests notice deliberate faults in layout and plan. It lists seven
#                   as missed that change no result, such as `<=` for `<` where a stride is 0

LINTS += lint-fuzz
.PHONY: fuzz fuzz-c_api fuzz-rust_api fuzz-build mutants lint-fuzz

FUZZ_SECONDS ?= 1200
TOOLS := $(TARGET_DIR)/tools
FUZZ_DIR := $(TARGET_DIR)/fuzz
# The sanitizers are not yet stable in rustc.
CARGO_FUZZ = RUSTC_BOOTSTRAP=1 $(TOOLS)/bin/cargo-fuzz $1 --fuzz-dir tests/fuzz \
             --target-dir $(FUZZ_DIR) --codegen-units 4 --debug-assertions --release

$(TOOLS)/bin/%:
	$(CARGO) install --debug --locked --root $(TOOLS) $*

fuzz-build: $(TOOLS)/bin/cargo-fuzz
	$(call CARGO_FUZZ,build)

fuzz: fuzz-build
	$(MAKE) -j2 fuzz-c_api fuzz-rust_api

fuzz-c_api fuzz-rust_api: fuzz-%: $(TOOLS)/bin/cargo-fuzz
	@mkdir -p $(FUZZ_DIR)/corpus/$*
	$(call CARGO_FUZZ,run) $* $(FUZZ_DIR)/corpus/$* -- -max_total_time=$(FUZZ_SECONDS) \
	  -max_len=600 -len_control=0 -timeout=60 -artifact_prefix=$(FUZZ_DIR)/$*-

mutants: $(TOOLS)/bin/cargo-mutants
	$< mutants -p triot-planning --file '**/layout/**' --file '**/plan/**' --timeout 10 \
	  --gitignore true --output $(TARGET_DIR) $(MUTANTS_FLAGS)

lint-fuzz:
	$(CARGO) fmt --manifest-path tests/fuzz/Cargo.toml --check
