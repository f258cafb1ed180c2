# The two crates' own tests, and the Rust linters.

SUITES += rust
LINTS += lint-rust
PACKAGES_rust := build-essential
TESTED := -p triot-core -p triot-capi -p triot-oracle -p triot-planning -p triot-docs
.PHONY: rust-tests test-rust lint-rust

# In a folder of their own, because Cargo locks it against the linters.
rust-tests:
	$(CARGO) test $(TESTED) --all-features --no-run --target-dir $(TARGET_DIR)/tests

test-rust:
	$(CARGO) test $(TESTED) --all-features --target-dir $(TARGET_DIR)/tests

lint-rust:
	$(CARGO) fmt --all --check
	$(CARGO) clippy $(TESTED) --all-targets --all-features -- -D warnings
	$(CARGO) clippy --no-default-features --release -- -D warnings
	$(CARGO) clippy -p triot-core --no-default-features --features alloc -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc -p triot-core --all-features --no-deps
