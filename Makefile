# Each file in make/ adds its own targets. A test suite `x` there defines:
#
#   SUITES += x     and a target test-x. Or CROSS_SUITES, if it needs a cross compiler or an emulator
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
.PHONY: all test test-all lint setup setup-packages header clean FORCE
MAKEFLAGS += --no-print-directory

all: $(STATIC_LIB)

# Cargo knows when there is nothing to do, and then leaves the file's time alone.
$(STATIC_LIB): FORCE
	$(CARGO) build --release

include $(sort $(wildcard make/*.mk))

# Suites run side by side, the slowest first. What several of them need is built before any starts.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SLOWEST := rust portable i686 aarch64 embedded avx512 small tsan install bench targets go valgrind
VERDICTS := $(TARGET_DIR)/verdicts

define run_suites
@rm -rf $(VERDICTS) && mkdir -p $(addprefix $(VERDICTS)/,passed failed skipped)
@printf 'suite-%s\n' $(filter $1,$(SLOWEST)) $(filter-out $(SLOWEST),$1) | \
  xargs -n 1 -P $(JOBS) $(MAKE)
@cd $(VERDICTS); echo Suites passed: $$(ls passed); \
[ -z "$$(ls failed)" ] || echo Suites FAILED: $$(ls failed); \
[ -z "$$(ls skipped)" ] || \
  { echo "Suites skipped. 'make setup' installs the tools of all, or:"; cat skipped/*; }; \
[ -z "$$(ls failed)" ] && { [ -z "$$(ls skipped)" ] || [ "$$CI" != true ]; }
endef

test: all
	$(call run_suites,$(SUITES))

# The rest. If both are asked for they take turns, even under -j.
test-all: all | $(filter test,$(MAKECMDGOALS))
	$(call run_suites,$(CROSS_SUITES))

suite-%:
	@if ($(or $(HAVE_$*),true)) >/dev/null 2>&1; then \
	  echo "==== $* has started"; start=$$(date +%s); verdict=passed; \
	  $(MAKE) test-$* >$(VERDICTS)/$* 2>&1 || verdict=failed; \
	  echo "==== $* $$verdict in $$(($$(date +%s) - start)) s" >>$(VERDICTS)/$*; \
	  cat $(VERDICTS)/$*; mv $(VERDICTS)/$* $(VERDICTS)/$$verdict; \
	else \
	  echo "  $*: $(or $(INSTALL_$*),$(APT) install $(PACKAGES_$*))" >$(VERDICTS)/skipped/$*; \
	fi

lint: $(LINTS)

setup: setup-packages
	$(if $(SETUPS),$(MAKE) $(SETUPS))

setup-packages:
	$(APT) update
	$(APT) install -y --no-install-recommends \
	  $(sort $(foreach suite,$(SUITES) $(CROSS_SUITES),$(PACKAGES_$(suite))))

header:
	TRIOT_WRITE_HEADER=1 $(CARGO) test -p triot-capi --test header committed

clean:
	$(CARGO) clean
