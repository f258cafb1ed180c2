# Other processors, under QEMU: AArch64 with NEON, and an x86-64 from before AVX.

SUITES += aarch64
PACKAGES_aarch64 = gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user $(CROSS_RUST_PACKAGES)
AARCH64 := aarch64-unknown-linux-gnu
AARCH64_ROOT := /usr/aarch64-linux-gnu
HAVE_aarch64 := command -v aarch64-linux-gnu-gcc && command -v qemu-aarch64 && \
  make/cross-cargo --target $(AARCH64) --available
.PHONY: test-aarch64 test-nehalem

# With two panic strategies in play, Cargo would build two standard libraries and mix them.
# Debug assertions are left to the host's run: under emulation they take too long.
test-aarch64:
	TRIOT_TEST_CASES=$${TRIOT_TEST_CASES:-16} CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_PANIC=unwind \
	  CARGO_PROFILE_TEST_DEBUG=false CARGO_PROFILE_TEST_DEBUG_ASSERTIONS=false \
	  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
	  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='$(WATCHDOG) qemu-aarch64 -L $(AARCH64_ROOT)' \
	  make/cross-cargo test --quiet -p triot-core --tests --target $(AARCH64) \
	  --target-dir $(TARGET_DIR)/aarch64

ifeq ($(shell uname -m),x86_64)
SUITES += nehalem
endif
PACKAGES_nehalem := build-essential qemu-user
HAVE_nehalem := command -v qemu-x86_64 && command -v gcc

# QEMU ends a program that uses an instruction which the chosen processor lacks.
$(eval $(call c_programs,nehalem,gcc $(CFLAGS),$(STATIC_LIB)))

test-nehalem: $(C_DIR)/nehalem/suite
	$(WATCHDOG) qemu-x86_64 -cpu Nehalem $<
