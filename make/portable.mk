# Other systems, and the oldest Rust: tests/portable/run says what is run on each, and what is only
# built.

PLATFORMS := musl mingw wasm macos msvc
PORTABLE_DIR := $(TARGET_DIR)/portable
OLDEST_RUST_VERSION := $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
OLDEST_RUST := $(TARGET_DIR)/tools/rust-$(OLDEST_RUST_VERSION)
# conda-forge has no standard library for musl or MinGW, so Cargo builds those from rust-src.
OLDEST_RUST_PACKAGES := rust rust-src $(addprefix rust-std-,x86_64-unknown-linux-gnu \
  x86_64-pc-windows-msvc x86_64-apple-darwin wasm32-unknown-unknown)

ifeq ($(shell uname -sm),Linux x86_64)
CROSS_SUITES += portable
SETUPS += setup-portable
endif
PACKAGES_portable := build-essential cmake clang lld llvm musl-tools gcc-mingw-w64-x86-64-win32 \
  wine wine64 nodejs wasi-libc libclang-rt-dev-wasm32
HAVE_portable = $(foreach tool,cmake clang ld.lld llvm-nm musl-gcc x86_64-w64-mingw32-gcc wine node,\
  command -v $(tool) &&) test -d /usr/lib/wasm32-wasi && test -e $(OLDEST_RUST)/installed && \
  $(HAVE_fortran-newest)
INSTALL_portable = $(APT) install $(PACKAGES_portable); then, with micromamba, \
  make setup-portable setup-fortran-newest
.PHONY: test-portable setup-portable $(PLATFORMS:%=portable-%)

setup-portable:
	@if command -v micromamba >/dev/null; then $(MAKE) -s $(OLDEST_RUST)/installed; \
	else echo "Without micromamba there is no Rust $(OLDEST_RUST_VERSION) for 'make test-portable'."; fi

# Its only other dependency is a C compiler.
$(OLDEST_RUST)/installed:
	micromamba create --quiet --yes --no-deps --prefix $(@D) --override-channels \
	  --channel conda-forge $(addsuffix =$(OLDEST_RUST_VERSION),$(OLDEST_RUST_PACKAGES))
	touch $@

test-portable: $(PLATFORMS:%=portable-%) test-fortran-newest

$(PLATFORMS:%=portable-%): portable-%: $(OLDEST_RUST)/installed
	tests/portable/run $(PORTABLE_DIR) $(OLDEST_RUST) $*
