# The C++ headers: their installation, and their suite with each compiler.

SUITES += cpp
INSTALLS += install-cpp
UNINSTALLS += uninstall-cpp
HAVE_cpp := $(HAVE_c) && pkg-config eigen3
PACKAGES_cpp := $(PACKAGES_c) libeigen3-dev pkg-config
.PHONY: test-cpp install-cpp uninstall-cpp

CPP_PARTS := $(wildcard include/triot/*.hpp)

install-cpp:
	install -d '$(DESTDIR)$(INCLUDEDIR)/triot'
	install -m 644 include/triot.hpp '$(DESTDIR)$(INCLUDEDIR)'
	install -m 644 $(CPP_PARTS) '$(DESTDIR)$(INCLUDEDIR)/triot'

uninstall-cpp:
	rm -f $(foreach file,triot.hpp $(CPP_PARTS:include/%=%),'$(DESTDIR)$(INCLUDEDIR)/$(file)')
	rmdir '$(DESTDIR)$(INCLUDEDIR)/triot' 2>/dev/null || true

CPP_DIR := $(TARGET_DIR)/cpp
CPP_TESTS := $(filter-out mistakes,$(basename $(notdir $(wildcard tests/cpp/*.cpp))))
CPP_INPUTS := include/triot.hpp $(CPP_PARTS) $(HEADERS) tests/cpp/support.hpp tests/c/check.h
CPP_gcc := g++ -std=c++17 $(WARNINGS) -Wshadow -Wold-style-cast -Iinclude
CPP_clang := clang++ -std=c++20 $(WARNINGS) -Wshadow -Wold-style-cast -Iinclude
# Optimising takes long, so only the file that needs it has it.
CPP_FLAGS_optimised := -O2
CPP_FLAGS_other_macros := -std=gnu++17
CPP_FLAGS_without_exceptions := -fno-exceptions -fno-rtti
CPP_FLAGS_eigen = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags eigen3))

define cpp_suite
$(CPP_DIR)/$1/%.o: tests/cpp/%.cpp $(CPP_INPUTS)
	@mkdir -p $$(@D)
	$(CPP_$1) $$(CPP_FLAGS_$$*) -c $$< -o $$@

$(CPP_DIR)/$1/suite: $(CPP_TESTS:%=$(CPP_DIR)/$1/%.o) $(CPP_DIR)/main.o $(STATIC_LIB)
	$(CPP_$1) $$(filter %.o,$$^) $(STATIC_LIB) $(SYSTEM_LIBS) -o $$@
endef
$(foreach cc,$(C_COMPILERS),$(eval $(call cpp_suite,$(cc))))

$(CPP_DIR)/main.o: tests/c/main.c $(C_HEADERS)
	@mkdir -p $(@D)
	$(CC) -Iinclude -c $< -o $@

test-cpp: $(C_COMPILERS:%=$(CPP_DIR)/%/suite)
	$(call run_each,$^)
	! $(CPP_gcc) -fsyntax-only tests/cpp/mistakes.cpp 2>$(CPP_DIR)/mistakes
	@sed -n 's|.*; *// ||p' tests/cpp/mistakes.cpp | while read -r words; do \
	  grep -q "error: .*$$words" $(CPP_DIR)/mistakes || { echo "not refused: $$words"; exit 1; }; \
	done
	tests/extract-examples cpp cpp $(CPP_DIR)/manual README.md $(wildcard docs/*.md)
	@for source in $(CPP_DIR)/manual/*.cpp; do \
	  echo "$$source"; \
	  $(CPP_gcc) $$source $(STATIC_LIB) $(SYSTEM_LIBS) -o $$source.out && \
	    $(WATCHDOG) $$source.out || exit; \
	done
