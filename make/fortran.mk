# The Fortran binding: its library and modules, their installation, its tests and its benchmark.

SUITES += fortran
LINTS += lint-fortran
HAVE_fortran := command -v gfortran && command -v cmake && command -v pkg-config
PACKAGES_fortran := build-essential gfortran cmake pkg-config
.PHONY: install-fortran uninstall-fortran test-fortran lint-fortran

ifeq ($(origin FC),default)
FC := gfortran
endif
FFLAGS ?= -O2
FORTRAN_MODULE_DIR = $(LIBDIR)/fortran/triot

F_HOME := $(abspath bindings/fortran)
F_DIR := $(TARGET_DIR)/fortran/$(notdir $(firstword $(FC)))
F_LIB := $(F_DIR)/release/libtriot_fortran.a
# In the order of their `use` statements.
F_SOURCES := $(addprefix $(F_HOME)/src/,constants.f90 status.f90 native.F90 views.F90 \
  view_operations.F90 shapes.f90 operations.F90 blocks.F90 plans.f90 traversals.F90 \
  cursors.f90 triot.f90)
F_SHIM := $(wildcard $(F_HOME)/shim/*.c)
F_INPUTS := $(wildcard $(F_HOME)/src/* $(F_HOME)/shim/*) $(HEADERS)

# The header of this very compiler: gfortran knows where its own is, and flang keeps it nearby.
TRIOT_DESCRIPTOR_HEADER ?= $(firstword $(wildcard \
  $(dir $(realpath $(shell command -v $(firstword $(FC)))))../include/flang/ISO_Fortran_binding.h \
  $(shell $(FC) -print-file-name=include/ISO_Fortran_binding.h 2>/dev/null)))
F_MAJOR_VERSION := $(shell $(FC) -dumpversion 2>/dev/null | cut -d. -f1)
F_IS_GNU := $(findstring GNU,$(shell $(FC) --version 2>/dev/null))
F_COMPILER := $(if $(F_IS_GNU),-DTRIOT_GFORTRAN=$(F_MAJOR_VERSION))
F_SHIM_FLAGS = -std=c99 -I$(abspath include) $(F_COMPILER) \
  $(if $(TRIOT_DESCRIPTOR_HEADER),-DTRIOT_DESCRIPTOR_HEADER='"$(TRIOT_DESCRIPTOR_HEADER)"')

# Kernels run on threads. Fortran 2018 makes every procedure re-entrant, but gfortran must be asked.
F_SOURCE_FLAGS := $(if $(F_IS_GNU),-frecursive) $(F_COMPILER) -I$(F_HOME)/src -I$(F_HOME)/shim

# $(call fortran_library,FORTRAN FLAGS,C FLAGS) builds the archive, and the modules beside it.
define fortran_library
rm -rf $(@D) && mkdir -p $(@D)
cd $(@D) && $(FC) $1 $(F_SOURCE_FLAGS) -fPIC -c $(F_SOURCES)
cd $(@D) && for file in $(F_SHIM); do \
  $(CC) $2 -fPIC $(F_SHIM_FLAGS) -c $$file -o shim_$$(basename $$file .c).o || exit; done
cd $(@D) && $(AR) rcs $(@F) *.o
endef

$(F_LIB): $(F_INPUTS)
	$(call fortran_library,$(FFLAGS),$(CFLAGS))

# Installation. Before version 12, gfortran's descriptors for C are too often wrong.

ifeq ($(shell [ '$(F_MAJOR_VERSION)' -ge 12 ] 2>/dev/null && echo usable),usable)
all: $(F_LIB)
INSTALLS += install-fortran
endif
UNINSTALLS += uninstall-fortran

install-fortran: $(F_LIB)
	install -d $(foreach d,FORTRAN_MODULE_DIR PKGCONFIGDIR CMAKEDIR,'$(DESTDIR)$($d)')
	install -m 644 $(F_LIB) '$(DESTDIR)$(LIBDIR)'
	install -m 644 $(dir $(F_LIB))*.mod '$(DESTDIR)$(FORTRAN_MODULE_DIR)'
	install -m 644 cmake/triot-fortran.cmake '$(DESTDIR)$(CMAKEDIR)'
	@$(call fill_in,triot-fortran.pc,$(PKGCONFIGDIR))

uninstall-fortran:
	rm -rf '$(DESTDIR)$(FORTRAN_MODULE_DIR)'
	rm -f '$(DESTDIR)$(LIBDIR)/libtriot_fortran.a' '$(DESTDIR)$(PKGCONFIGDIR)/triot-fortran.pc'
	rm -f '$(DESTDIR)$(CMAKEDIR)/triot-fortran.cmake'
	rmdir '$(DESTDIR)$(LIBDIR)/fortran' 2>/dev/null || true

# Tests. The suite runs optimised, and again with every run-time check and the sanitizers.

F_WARNINGS := -std=f2018 $(WARNINGS) -fimplicit-none -ffree-line-length-100
F_SANITIZERS := -g -fsanitize=address,undefined -fno-sanitize-recover=all
F_FLAGS_release := $(FFLAGS)
F_FLAGS_checked := -fcheck=all,no-array-temps $(F_SANITIZERS)
F_TESTS := $(wildcard $(addprefix $(F_HOME)/tests/,checks.f90 test_*.f90 main.f90))

$(F_DIR)/checked/libtriot_fortran.a: $(F_INPUTS)
	$(call fortran_library,$(F_FLAGS_checked),$(F_SANITIZERS))

$(F_DIR)/%/tests/suite: $(F_TESTS) $(F_DIR)/%/libtriot_fortran.a $(STATIC_LIB)
	@mkdir -p $(@D)
	cd $(@D) && $(FC) $(F_FLAGS_$*) -I.. $(abspath $^) $(SYSTEM_LIBS) -o $@

test-fortran: $(F_DIR)/release/tests/suite $(F_DIR)/checked/tests/suite $(F_LIB) \
  $(F_DIR)/checked/libtriot_fortran.a
	$(F_DIR)/release/tests/suite
	$(F_DIR)/checked/tests/suite
	FC='$(FC)' CC='$(CC)' $(F_HOME)/tests/agree-with-header $(F_DIR)/header \
	  $(dir $(F_LIB)) $(F_SHIM_FLAGS)
	{ sed 's/^/use triot, only: /' $(call released,fortran.txt); echo end; } > $(F_DIR)/names.f90
	$(FC) -fsyntax-only -I$(dir $(F_LIB)) $(F_DIR)/names.f90
	FC='$(FC)' $(F_HOME)/tests/refusals $(F_DIR)/refusals \
	  -I$(dir $(F_LIB)) $(F_LIB) $(abspath $(STATIC_LIB)) $(SYSTEM_LIBS)
	rm -rf $(F_DIR)/installed
	$(MAKE) install-c install-fortran PREFIX=$(F_DIR)/installed/prefix
	FC='$(FC)' FFLAGS='$(FFLAGS) $(F_WARNINGS)' $(F_HOME)/tests/use-installed $(F_DIR)/installed
	$(MAKE) uninstall-fortran uninstall-c PREFIX=$(F_DIR)/installed/prefix
	! find $(F_DIR)/installed/prefix ! -type d | grep .

# The same under the newest gfortran, whose faults differ from the oldest one's.

F_NEWEST_HOME := $(TARGET_DIR)/fortran/conda
F_NEWEST := $(F_NEWEST_HOME)/bin/gfortran
SETUPS += setup-fortran-newest
HAVE_fortran-newest := $(HAVE_fortran) && test -x $(F_NEWEST)
INSTALL_fortran-newest = $(APT) install $(PACKAGES_fortran) && \
  make setup-fortran-newest (needs micromamba)
.PHONY: setup-fortran-newest test-fortran-newest

setup-fortran-newest:
	test -x $(F_NEWEST) || ! command -v micromamba || \
	  micromamba create -y -q -p $(F_NEWEST_HOME) --override-channels -c conda-forge gfortran

test-fortran-newest:
	$(MAKE) test-fortran FC=$(F_NEWEST) F_DIR=$(TARGET_DIR)/fortran/newest

# The tests compare reals exactly, and pass unallocated arrays, on purpose.
lint-fortran:
	@mkdir -p $(F_DIR)/lint
	cd $(F_DIR)/lint && $(FC) $(F_WARNINGS) $(F_SOURCE_FLAGS) -c $(F_SOURCES) \
	  $(F_HOME)/examples/*.f90 $(abspath benches/plugins/fortran.f90)
	cd $(F_DIR)/lint && $(FC) $(F_WARNINGS) -Wno-compare-reals -Wno-uninitialized \
	  -Wno-maybe-uninitialized -c $(F_TESTS)
	$(CC) $(WARNINGS) -Wconversion $(F_SHIM_FLAGS) -fsyntax-only $(F_SHIM)

# The benchmarks' Fortran contenders.

$(TARGET_DIR)/plugins/fortran.so: benches/plugins/fortran.f90 $(F_LIB) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(FC) -Ofast -march=native -fPIC -I$(dir $(F_LIB)) -J$(F_DIR) -c $< -o $(F_DIR)/plugin.o
	$(FC) -shared -Wl,--exclude-libs,ALL,-z,defs $(F_DIR)/plugin.o $(F_LIB) $(STATIC_LIB) \
	  $(SYSTEM_LIBS) -o $@
