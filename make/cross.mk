# Other processors: AArch64 with NEON, 32-bit x86, an x86-64 from before AVX, and targets that are
# only compiled for.

CROSS_SUITES += aarch64 i686 targets
.PHONY: test-aarch64 test-i686 test-targets test-nehalem

AARCH64 := aarch64-unknown-linux-gnu
PACKAGES_aarch64 = gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user $(CROSS_RUST_PACKAGES)
HAVE_aarch64 := command -v aarch64-linux-gnu-gcc && command -v qemu-aarch64 && \
  make/cross-cargo --target $(AARCH64) --available

I686 := i686-unknown-linux-gnu
PACKAGES_i686 = gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user $(CROSS_RUST_PACKAGES)
HAVE_i686 := command -v i686-linux-gnu-gcc && command -v qemu-i386 && \
  make/cross-cargo --target $(I686) --available
I686_ROOT := /usr/i686-linux-gnu
# On the processor itself, where the system runs 32-bit programs.
RUN_I686 = $(if $(shell $(I686_ROOT)/lib/ld-linux.so.2 --version 2>/dev/null),\
  $(I686_ROOT)/lib/ld-linux.so.2,qemu-i386 $(I686_ROOT)/lib/ld-linux.so.2) --library-path $(I686_ROOT)/lib

# $(call cargo_for,PROCESSOR,COMMAND)
cargo_for = make/cross-cargo $2 --target $1-unknown-linux-gnu --target-dir $(TARGET_DIR)/$1 \
  --config 'target.$1-unknown-linux-gnu.linker="$1-linux-gnu-gcc"'

# $(call cross_test,PROCESSOR,RUNNER,CASES,PACKAGES). With two panic strategies in play, Cargo would
# build two standard libraries and mix them.
cross_test = TRIOT_TEST_CASES=$${TRIOT_TEST_CASES:-$3} CARGO_PROFILE_DEV_PANIC=unwind \
  $(call cargo_for,$1,test --quiet $4 --tests --all-features) \
  --config 'target.$1-unknown-linux-gnu.runner="$(WATCHDOG) $(strip $2)"'

test-aarch64:
	$(call cross_test,aarch64,qemu-aarch64 -L /usr/aarch64-linux-gnu,32,-p triot-core)

I686_LIB := $(TARGET_DIR)/i686/$(I686)/release/libtriot.a
$(I686_LIB): FORCE
	$(call cargo_for,i686,rustc -p triot-capi --crate-type staticlib --release)

$(eval $(call c_programs,i686,i686-linux-gnu-gcc $(CFLAGS),$(I686_LIB)))

test-i686: $(C_DIR)/i686/suite $(addprefix $(C_DIR)/i686/hosted/,records threads helpers \
           exceptions resources small_stack)
	$(call run_each,$^,$(RUN_I686))
	$(call cross_test,i686,$(RUN_I686),200,-p triot-core -p triot-oracle)

# Each choice of vectors that no other suite makes, and a big-endian processor. Bare metal goes as
# far as machine code, where a vector without registers would be refused.
CHECKED_TARGETS := i586-unknown-linux-gnu armv7-unknown-linux-gnueabihf powerpc64-unknown-linux-gnu \
  wasm32-unknown-unknown
BUILT_TARGETS := x86_64-unknown-none aarch64-unknown-none-softfloat
RUSTFLAGS_wasm32-unknown-unknown := -Ctarget-feature=+simd128
PACKAGES_targets = $(CROSS_RUST_PACKAGES)
HAVE_targets := $(foreach target,$(CHECKED_TARGETS) $(BUILT_TARGETS),\
  make/cross-cargo --target $(target) --available &&) true

test-targets: $(addprefix compile-for-,$(CHECKED_TARGETS) $(BUILT_TARGETS))

compile-for-%:
	CARGO_UNSTABLE_BUILD_STD=core CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false \
	  RUSTFLAGS='-Dwarnings $(RUSTFLAGS_$*)' \
	  make/cross-cargo $(if $(filter $*,$(BUILT_TARGETS)),build,check) --quiet -p triot-capi-rlib \
	  --target $* --target-dir $(TARGET_DIR)/targets

ifeq ($(shell uname -m),x86_64)
CROSS_SUITES += nehalem
endif
PACKAGES_nehalem := build-essential qemu-user
HAVE_nehalem := command -v qemu-x86_64 && command -v gcc

# QEMU ends a program that uses an instruction which the chosen processor lacks.
$(eval $(call c_programs,nehalem,gcc $(CFLAGS),$(STATIC_LIB)))

test-nehalem: $(C_DIR)/nehalem/suite
	$(WATCHDOG) qemu-x86_64 -cpu Nehalem $<
