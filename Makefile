# Each file in make/ adds its own targets. A test suite `x` there defines:
#
#   SUITES += x     and a target test-x
#   HAVE_x          a shell command that succeeds if the suite's tools are present
#   PACKAGES_x      the Debian packages that provide them
#
# and adds its linters to LINTS, and any further installation step to SETUPS.

CARGO ?= cargo
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))
LIB_DIR ?= $(TARGET_DIR)/release
STATIC_LIB := $(LIB_DIR)/libtriot.a
# What Rust's standard library needs beside libc. Recent C libraries include all but the last.
SYSTEM_LIBS := -lpthread -ldl -lm
CFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wpedantic -Werror
HEADERS := $(wildcard include/*.h)
APT := $(if $(filter 0,$(shell id -u)),,sudo) apt-get

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all test lint setup setup-packages header clean FORCE
MAKEFLAGS += --no-print-directory

all: $(STATIC_LIB)

# Cargo knows when there is nothing to do, and then leaves the file's time alone.
$(STATIC_LIB): FORCE
	$(CARGO) build --release

include $(sort $(wildcard make/*.mk))

define run_suite
if ($(or $(HAVE_$1),true)) >/dev/null 2>&1; then \
  echo "==== $1"; start=$$(date +%s); \
  if $(MAKE) test-$1; then passed="$$passed $1"; else failed="$$failed $1"; fi; \
  echo "==== $1 took $$(($$(date +%s) - start)) s"; \
else \
  skipped="$$skipped\n  $1: $(or $(INSTALL_$1),$(APT) install $(PACKAGES_$1))"; \
fi;
endef

test:
	@$(foreach suite,$(SUITES),$(call run_suite,$(suite))) \
	echo "Suites passed:$$passed"; \
	[ -z "$$failed" ] || echo "Suites FAILED:$$failed"; \
	[ -z "$$skipped" ] || printf "Suites skipped. 'make setup' installs the tools of all, or:$$skipped\n"; \
	[ -z "$$failed" ] && { [ -z "$$skipped" ] || [ "$$CI" != true ]; }

lint: $(LINTS)

setup: setup-packages
	$(if $(SETUPS),$(MAKE) $(SETUPS))

setup-packages:
	$(APT) update
	$(APT) install -y --no-install-recommends $(sort $(foreach suite,$(SUITES),$(PACKAGES_$(suite))))

header:
	TRIOT_WRITE_HEADER=1 $(CARGO) test -p triot-capi --test header committed

clean:
	$(CARGO) clean
