# The two crates' own tests, and the Rust linters.

SUITES += rust small
LINTS += lint-rust
PACKAGES_rust := build-essential
PACKAGES_small := build-essential
TESTED := -p triot-core -p triot-capi -p triot-oracle -p triot-planning -p triot-docs
.PHONY: rust-tests test-rust test-quick test-small lint-rust

# In a folder of their own, because Cargo locks it against the linters.
BUILD_RUST_TESTS = $(CARGO) test $(TESTED) --all-features --no-run --target-dir $(TARGET_DIR)/tests
rust-tests:
	$(BUILD_RUST_TESTS)

test-rust:
	$(CARGO) test $(TESTED) --all-features --target-dir $(TARGET_DIR)/tests

# For use after each edit: both interfaces against a sample of the oracle, and the core's other tests.
test-quick:
	TRIOT_TEST_CASES=$${TRIOT_TEST_CASES:-200} $(CARGO) test --profile quick --quiet \
	  -p triot-core -p triot-oracle --tests --all-features

# Bare metal has no FFT, and its errors have no lengths.
test-small:
	TRIOT_TEST_SMALL=1 $(CARGO) test -p triot-core -p triot-oracle --tests \
	  --features triot-core/rayon,triot-oracle/c-api --target-dir $(TARGET_DIR)/small -- \
	  --skip errors_give_the_lengths --skip bad_input::traversals

lint-rust:
	$(CARGO) fmt --all --check
	$(CARGO) clippy $(TESTED) --all-targets --all-features -- -D warnings
	$(CARGO) clippy --no-default-features --release -- -D warnings
	$(CARGO) clippy -p triot-core --no-default-features --features alloc -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc -p triot-core --all-features --no-deps
