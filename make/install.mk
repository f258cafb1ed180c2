# `make install` and `make uninstall`. Another file here adds its own steps to INSTALLS and
# UNINSTALLS, and puts its files under $(DESTDIR) in LIBDIR, INCLUDEDIR, PKGCONFIGDIR or CMAKEDIR.

PREFIX ?= /usr/local
LIBDIR ?= $(ABSOLUTE_PREFIX)/lib
INCLUDEDIR ?= $(ABSOLUTE_PREFIX)/include
PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
CMAKEDIR = $(LIBDIR)/cmake/triot
ABSOLUTE_PREFIX = $(if $(filter /%,$(firstword $(PREFIX))),$(PREFIX),$(abspath $(PREFIX)))

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
MAJOR_VERSION := $(firstword $(subst ., ,$(VERSION)))
SONAME := libtriot.so.$(MAJOR_VERSION)
SEALED_LIB := $(LIB_DIR)/sealed/libtriot.a
SHARED_LIB := $(LIB_DIR)/sealed/libtriot.so.$(VERSION)

# With this in triot.pc a program finds the shared library wherever it was installed.
RPATH ?= $(if $(filter /usr/lib% /lib%,$(LIBDIR)),,-Wl$(COMMA)-rpath$(COMMA)$${libdir})
COMMA := ,
SPACE := $(subst ,, )

.PHONY: install uninstall install-c uninstall-c

ifneq ($(shell uname),Darwin)
all: $(SEALED_LIB) $(SHARED_LIB)
endif

$(SEALED_LIB): $(STATIC_LIB) cmake/seal-archive
	cmake/seal-archive $< $@

# Linked here and not by Cargo, whose libtriot.so would be of no use in place if it had a soname.
$(SHARED_LIB): $(SEALED_LIB)
	$(CC) -shared $(LDFLAGS) -Wl,-soname,$(SONAME),--gc-sections,-Bsymbolic,-z,defs,--as-needed \
	  -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS) -o $@

# $(call fill_in,NAME,DIRECTORY) installs the template cmake/NAME.in. pkg-config splits at spaces.
pc_path = $(subst $(SPACE),\\$(SPACE),$(subst $(ABSOLUTE_PREFIX)/,$${prefix}/,$1))
define fill_in
sed -e 's|@PREFIX@|$(call pc_path,$(ABSOLUTE_PREFIX))|' \
  -e 's|@PC_LIBDIR@|$(call pc_path,$(LIBDIR))|' \
  -e 's|@PC_INCLUDEDIR@|$(call pc_path,$(INCLUDEDIR))|' \
  -e "s|@LIBDIR_TO_INCLUDEDIR@|$$(realpath -ms --relative-to='$(LIBDIR)' '$(INCLUDEDIR)')|" \
  -e 's|@CMAKEDIR@|$(CMAKEDIR)|' \
  -e 's|@VERSION@|$(VERSION)|; s|@MAJOR_VERSION@|$(MAJOR_VERSION)|; s|@SONAME@|$(SONAME)|' \
  -e 's|@RPATH@ |$(if $(RPATH),$(RPATH) )|; s|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' \
  -e 's|@SYSTEM_LIBS_LIST@|$(subst $(SPACE),;,$(SYSTEM_LIBS))|' \
  cmake/$1.in > '$(DESTDIR)$2/$1'
chmod 644 '$(DESTDIR)$2/$1'
endef

install: install-c
	$(if $(INSTALLS),$(MAKE) $(INSTALLS))

uninstall:
	$(MAKE) $(UNINSTALLS) uninstall-c

# Under sudo there is often no cargo, and then what `make` has built is installed as it is.
install-c: $(if $(shell command -v $(CARGO)),$(SHARED_LIB),$(if $(wildcard $(SHARED_LIB)),,all))
	install -d $(foreach d,INCLUDEDIR LIBDIR PKGCONFIGDIR CMAKEDIR,'$(DESTDIR)$($d)')
	install -m 644 $(HEADERS) '$(DESTDIR)$(INCLUDEDIR)'
	install -m 644 $(SEALED_LIB) '$(DESTDIR)$(LIBDIR)'
	install -m 755 $(SHARED_LIB) '$(DESTDIR)$(LIBDIR)'
	ln -sf $(notdir $(SHARED_LIB)) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libtriot.so'
	@$(call fill_in,triot.pc,$(PKGCONFIGDIR))
	@$(call fill_in,triot-config.cmake,$(CMAKEDIR))
	@$(call fill_in,triot-config-version.cmake,$(CMAKEDIR))

uninstall-c:
	rm -f $(foreach file,$(notdir $(HEADERS)),'$(DESTDIR)$(INCLUDEDIR)/$(file)')
	rm -f $(foreach file,libtriot.a libtriot.so $(SONAME) $(notdir $(SHARED_LIB)),\
	  '$(DESTDIR)$(LIBDIR)/$(file)') '$(DESTDIR)$(PKGCONFIGDIR)/triot.pc'
	rm -rf '$(DESTDIR)$(CMAKEDIR)'

SUITES += install
LINTS += lint-install
PACKAGES_install := build-essential cmake pkg-config git libdlpack-dev clang lld llvm
HAVE_install := $(foreach tool,cmake pkg-config c++ clang ld.lld,command -v $(tool) &&) git rev-parse && \
  $(CC) -E -include dlpack/dlpack.h -x c /dev/null
.PHONY: test-install lint-install

test-install: $(SHARED_LIB)
	MAKEFLAGS= tests/install/run '$(MAKE) --no-print-directory' $(TARGET_DIR)/install

lint-install:
	rustfmt --check --edition 2024 tests/install/*.rs
	$(CC) -std=c99 $(WARNINGS) -Iinclude -fsyntax-only tests/install/main.c
