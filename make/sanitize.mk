# The C suite under valgrind and the sanitizers.

SUITES += valgrind tsan
HAVE_valgrind := command -v valgrind && command -v gcc
PACKAGES_valgrind := build-essential valgrind
.PHONY: test-valgrind test-tsan

# valgrind sees into the release library as it is. The undefined-behaviour checks are for the
# kernel macros, which the caller's compiler builds.
CHECKED_CC := gcc -O1 -g -fsanitize=undefined -fno-sanitize-recover
$(eval $(call c_programs,checked,$(CHECKED_CC),$(STATIC_LIB)))

test-valgrind: $(C_DIR)/checked/suite
	$(call run_each,$^,valgrind --quiet --error-exitcode=1 --leak-check=full --partial-loads-ok=no)

# ThreadSanitizer must see all synchronisation, so Rust's standard library is built with it too.
# Debian's compiler comes with the source for that.
TSAN_RUSTC ?= /usr/bin/rustc
TSAN_CARGO ?= /usr/bin/cargo
TSAN_TARGET = $(shell $(TSAN_RUSTC) --print host-tuple)
TSAN_LIB := $(TARGET_DIR)/tsan/libtriot.a
HAVE_tsan := test -d "$$($(TSAN_RUSTC) --print sysroot)/lib/rustlib/src/rust/library" && \
  test -x $(TSAN_CARGO) && test -f "$$(gcc -print-file-name=libtsan.so)"
PACKAGES_tsan := build-essential rustc-web cargo-web rust-web-src

# GCC's run-time library watches memcpy and the like, but may lack LLVM's newer names for them.
$(TSAN_LIB): FORCE
	RUSTC=$(TSAN_RUSTC) RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Zsanitizer=thread CARGO_INCREMENTAL=0 \
	  CARGO_PROFILE_DEV_DEBUG=line-tables-only $(TSAN_CARGO) rustc -p triot-capi \
	  --crate-type staticlib -Zbuild-std=std,panic_abort --target $(TSAN_TARGET) \
	  --target-dir $(@D)
	objcopy $(foreach f,memcpy memmove memset,--redefine-sym __tsan_$f=$f) \
	  $(@D)/$(TSAN_TARGET)/debug/libtriot.a $@

$(eval $(call c_programs,tsan,gcc -O1 -g -fsanitize=thread,$(TSAN_LIB)))

test-tsan: $(C_DIR)/tsan/hosted/threads
	$(call run_each,$^,env TSAN_OPTIONS=halt_on_error=1)
