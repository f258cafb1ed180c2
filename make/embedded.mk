# `make firmware RUST_TARGET=...` builds a sealed library for bare metal. The suite runs the example
# and the C tests under QEMU, and holds flash and stack to their limits.

CROSS_SUITES += embedded
LINTS += lint-embedded
CORTEX_M4 := thumbv7em-none-eabihf
CORTEX_M0 := thumbv6m-none-eabi
RISCV32 := riscv32imac-unknown-none-elf
# For make/cross-cargo, where rustup has not added a target.
CROSS_RUST_PACKAGES := rustc-web cargo-web rust-web-src
PACKAGES_embedded := gcc-arm-none-eabi libnewlib-arm-none-eabi binutils-riscv64-unknown-elf \
  gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-arm qemu-system-misc cmake \
  $(CROSS_RUST_PACKAGES)
HAVE_embedded := $(foreach tool,arm-none-eabi-gcc riscv64-unknown-elf-gcc qemu-system-arm \
  qemu-system-riscv32 cmake,\
  command -v $(tool) &&) make/cross-cargo --target $(CORTEX_M4) --available
EMBEDDED_CHECKS := $(addprefix embedded-,m4 m0 riscv example cmake rust rust-example panic \
  flash instructions f32 rank4)
.PHONY: firmware test-embedded lint-embedded $(EMBEDDED_CHECKS)

RUST_TARGET ?= $(CORTEX_M4)
FIRMWARE_DIR := $(TARGET_DIR)/firmware

# Settings that are not given are empty, as in CMake, so that Cargo takes the two for one build.
BUILD_SETTINGS := $(foreach name,TRIOT_MAX_RANK TRIOT_TYPES TRIOT_SEMIRINGS,$(name)='$($(name))')

# $(call bare_metal_library,TARGET,PROFILE,OTHER SETTINGS,OUTPUT)
binutils = $(or $(CROSS_COMPILE),$(if $(filter riscv%,$1),riscv64-unknown-elf-,arm-none-eabi-))
define bare_metal_library
MAKEFLAGS= $(BUILD_SETTINGS) $3 make/cross-cargo rustc -p triot-capi --crate-type staticlib \
  --no-default-features --profile $2 --target $1 --target-dir $(FIRMWARE_DIR)/$1/cargo
@AR=$(binutils)ar NM=$(binutils)nm OBJCOPY=$(binutils)objcopy \
  LD='$(binutils)ld$(if $(filter riscv32%,$1), -m elf32lriscv)' \
  cmake/seal-archive --bare-metal $(FIRMWARE_DIR)/$1/cargo/$1/$2/libtriot.a $4
endef

firmware:
	$(call bare_metal_library,$(RUST_TARGET),embedded,,$(FIRMWARE_DIR)/$(RUST_TARGET)/libtriot.a)
	@echo "Built $(FIRMWARE_DIR)/$(RUST_TARGET)/libtriot.a"

# The tests.

EMBEDDED := $(FIRMWARE_DIR)/tests
BOARD := c-examples/firmware
CPU_m4 := -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16
CPU_m0 := -mcpu=cortex-m0 -mfloat-abi=soft
arm_cc = arm-none-eabi-gcc $(CPU_$1) -std=c99 -Os $(WARNINGS) -Iinclude -I$(BOARD)
arm_link = $(arm_cc) -nostartfiles -T $(BOARD)/mps2.ld -Wl,--gc-sections,-z,noexecstack \
  $(BOARD)/startup.c
LINK_FIRMWARE := $(call arm_link,m4) --specs=nano.specs
link_test = $(arm_link) --specs=rdimon.specs -Wl,--defsym=end=0 tests/embedded/stdio.c
# $(call emulate,BOARD) PROGRAM. The boards have a network chip, which is connected to nothing.
emulate = timeout 300 qemu-system-arm -M mps2-$1 -display none -nic none -semihosting -kernel
RUN_M4 := $(call emulate,an386)

# $(call inspect,SCRIPT,LIBRARY)
inspect = tests/embedded/$1 $(EMBEDDED)/$2.a $(EMBEDDED)/$2-$1 $(LINK_FIRMWARE) $(EMBEDDED)/empty.c
# $(call rust_library,MANIFEST) builds into RUST_LIBRARIES.
rust_library = MAKEFLAGS= make/cross-cargo build --manifest-path $1 --profile embedded \
  --target $(CORTEX_M4) --target-dir $(FIRMWARE_DIR)/$(CORTEX_M4)/cargo
RUST_LIBRARIES := $(FIRMWARE_DIR)/$(CORTEX_M4)/cargo/$(CORTEX_M4)/embedded

test-embedded:
	@mkdir -p $(EMBEDDED)
	$(MAKE) --silent --jobs=2 --output-sync $(EMBEDDED_CHECKS)

$(EMBEDDED)/empty.c:
	echo 'int main(void) { return 0; }' > $@

$(EMBEDDED)/%/Cargo.toml: tests/embedded/%.toml Cargo.lock
	mkdir -p $(@D)
	cp Cargo.lock $(@D)
	sed 's|ROOT/|$(CURDIR)/|' $< > $@

$(EMBEDDED)/m4.a: FORCE
	$(call bare_metal_library,$(CORTEX_M4),embedded,,$@)

$(EMBEDDED)/m4/%.o: tests/c/%.c $(wildcard tests/c/*.h) $(HEADERS)
	mkdir -p $(@D)
	$(call arm_cc,m4) -c $< -o $@

SUITE_OBJECTS_m4 := $(C_TESTS:tests/c/%.c=$(EMBEDDED)/m4/%.o)

# $(call suite_and_stack,LIBRARY,LIMITS FOR VIEW TRAVERSAL SWEEP OPERATION)
define suite_and_stack
$(call link_test,m4) $(SUITE_OBJECTS_m4) $(EMBEDDED)/$1.a -lm -o $(EMBEDDED)/$1-suite
$(RUN_M4) $(EMBEDDED)/$1-suite
$(call link_test,m4) $(join $(patsubst %,-D%_STACK=,VIEW TRAVERSAL SWEEP OPERATION),$2) \
  tests/embedded/stack.c $(EMBEDDED)/$1.a -o $(EMBEDDED)/$1-stack
$(RUN_M4) $(EMBEDDED)/$1-stack
endef

embedded-m4: $(EMBEDDED)/m4.a $(SUITE_OBJECTS_m4)
	tests/only-triot-symbols arm-none-eabi-nm -g $<
	$(call suite_and_stack,m4,1664 2048 4352 4864)

# A build for floats alone may convert and compare doubles, and do nothing else with them.
embedded-f32: embedded-rust-example $(SUITE_OBJECTS_m4) $(EMBEDDED)/empty.c
	$(call bare_metal_library,$(CORTEX_M4),embedded,\
	  TRIOT_MAX_RANK=4 TRIOT_TYPES=f32 TRIOT_SEMIRINGS=sum_product,$(EMBEDDED)/f32.a)
	arm-none-eabi-nm -uj $(EMBEDDED)/f32.a > $(EMBEDDED)/f32-needs
	! grep -E '^__aeabi_d(add|r?sub|mul|div)|df3$$|^(sqrt|fma)$$' $(EMBEDDED)/f32-needs
	$(call link_test,m4) -Itests/c tests/embedded/f32.c $(EMBEDDED)/m4/main.o \
	  $(EMBEDDED)/m4/arrays.o $(EMBEDDED)/m4/operations.o $(EMBEDDED)/f32.a -lm -o $(EMBEDDED)/f32
	$(RUN_M4) $(EMBEDDED)/f32
	$(call inspect,no-panic,f32)
	REDUCE_KIB=10 ALL_KIB=88 $(call inspect,flash,f32)

# The builds that share a Cargo directory come one after another, and this one last.
embedded-rank4: embedded-f32 $(SUITE_OBJECTS_m4)
	$(call bare_metal_library,$(CORTEX_M4),embedded,TRIOT_MAX_RANK=4,$(EMBEDDED)/rank4.a)
	$(call suite_and_stack,rank4,576 800 1664 2048)

# No floating-point unit, divider or atomic update. The M3 board runs the code of an M0.
embedded-m0:
	$(call bare_metal_library,$(CORTEX_M0),release,,$(EMBEDDED)/m0.a)
	tests/only-triot-symbols arm-none-eabi-nm -g $(EMBEDDED)/m0.a
	$(call link_test,m0) $(C_TESTS) $(EMBEDDED)/m0.a -lm -o $(EMBEDDED)/m0-suite
	$(call emulate,an385) $(EMBEDDED)/m0-suite

# It may need the memory functions of libc, and libgcc's arithmetic.
embedded-riscv:
	$(call bare_metal_library,$(RISCV32),embedded,,$(EMBEDDED)/riscv.a)
	tests/only-triot-symbols riscv64-unknown-elf-nm -g $(EMBEDDED)/riscv.a
	riscv64-unknown-elf-nm -uj $(EMBEDDED)/riscv.a > $(EMBEDDED)/riscv-needs
	! grep -Ev '^(mem(cpy|move|set|cmp)|__[a-z]+(si|di|sf|df)[23]?)$$' $(EMBEDDED)/riscv-needs
	riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -std=c99 -Os $(WARNINGS) -Iinclude \
	  --specs=picolibc.specs --oslib=semihost --crt0=semihost -T tests/embedded/virt.ld \
	  $(C_TESTS) $(EMBEDDED)/riscv.a -lm -o $(EMBEDDED)/riscv-suite
	timeout 300 qemu-system-riscv32 -M virt -bios none -display none -nic none \
	  -semihosting-config enable=on,arg= -kernel $(EMBEDDED)/riscv-suite

# The library comes before libc and libgcc, and must take nothing from them, nor bring a heap.
embedded-example: $(EMBEDDED)/m4.a
	$(LINK_FIRMWARE) $(BOARD)/main.c $< -Wl,-y,memcpy,-y,__aeabi_dadd -o $(EMBEDDED)/example \
	  2> $(EMBEDDED)/example-links || { cat $(EMBEDDED)/example-links; false; }
	grep -q 'libc_nano.a.*definition of memcpy' $(EMBEDDED)/example-links
	grep -q 'libgcc.a.*definition of __aeabi_dadd' $(EMBEDDED)/example-links
	! arm-none-eabi-nm $(EMBEDDED)/example | grep -E 'malloc|sbrk'
	$(RUN_M4) $(EMBEDDED)/example

# The link lets CMake's Cargo find its work done.
embedded-cmake: $(EMBEDDED)/m4.a
	cmake -S $(BOARD) -B $(EMBEDDED)/cmake --toolchain cortex-m4.cmake --log-level=WARNING \
	  --no-warn-unused-cli -DTRIOT_CARGO=$(CURDIR)/make/cross-cargo
	ln -sfn $(FIRMWARE_DIR)/$(CORTEX_M4)/cargo $(EMBEDDED)/cmake/triot/cargo
	MAKEFLAGS=-s cmake --build $(EMBEDDED)/cmake
	$(RUN_M4) $(EMBEDDED)/cmake/firmware

embedded-rust: embedded-cmake $(EMBEDDED)/rust_firmware/Cargo.toml
	$(call rust_library,$(EMBEDDED)/rust_firmware/Cargo.toml)
	$(LINK_FIRMWARE) $(BOARD)/main.c $(RUST_LIBRARIES)/librust_firmware.a -o $(EMBEDDED)/mixed
	$(RUN_M4) $(EMBEDDED)/mixed

embedded-rust-example: embedded-rust
	$(call rust_library,rust-examples/firmware/Cargo.toml)
	$(LINK_FIRMWARE) $(RUST_LIBRARIES)/libhot_spot.a -o $(EMBEDDED)/rust-example
	$(RUN_M4) $(EMBEDDED)/rust-example
	arm-none-eabi-size $(EMBEDDED)/rust-example | \
	  awk 'NR == 2 { print "flash, the Rust example", $$1 + $$2; exit $$1 + $$2 > 14 * 1024 }'

# No path to the panic handler survives in triot. One does in a library with a fault, where the
# check must find it, and the handler must call the hook.
embedded-panic: $(EMBEDDED)/m4.a $(EMBEDDED)/empty.c $(EMBEDDED)/faulty/Cargo.toml
	$(call rust_library,$(EMBEDDED)/faulty/Cargo.toml)
	AR=arm-none-eabi-ar NM=arm-none-eabi-nm OBJCOPY=arm-none-eabi-objcopy LD=arm-none-eabi-ld \
	  cmake/seal-archive --bare-metal $(RUST_LIBRARIES)/libfaulty.a $(EMBEDDED)/faulty.a
	! $(call inspect,no-panic,faulty) > $(EMBEDDED)/faults
	grep -q panic_bounds_check $(EMBEDDED)/faults
	$(LINK_FIRMWARE) tests/embedded/panic.c $(EMBEDDED)/faulty.a -o $(EMBEDDED)/panic
	$(RUN_M4) $(EMBEDDED)/panic
	$(call inspect,no-panic,m4)

embedded-flash: $(EMBEDDED)/m4.a $(EMBEDDED)/empty.c
	REDUCE_KIB=36 ALL_KIB=156 $(call inspect,flash,m4)

embedded-instructions: $(EMBEDDED)/m4.a
	for level in -Os -O2; do \
	  echo "C compiled with $$level:" && \
	  $(call link_test,m4) $$level tests/embedded/instructions.c $< -o $(EMBEDDED)/instructions && \
	  $(RUN_M4) $(EMBEDDED)/instructions -icount shift=10 || exit; \
	done

lint-embedded:
	rustfmt --check --edition 2024 tests/embedded/*.rs rust-examples/firmware/src/*.rs
	$(CARGO) clippy -p triot-capi-rlib -- -D warnings
