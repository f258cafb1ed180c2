# The C suite and a sample of the oracle on AVX-512: on this processor if it has all that the engines
# use, and otherwise under Bochs. TRIOT_TEST_BOCHS=1 takes Bochs anyway.

ifeq ($(shell uname -sm),Linux x86_64)
CROSS_SUITES += avx512
SETUPS += setup-avx512
endif
.PHONY: test-avx512 setup-avx512

# Linux's names for what triot-core/src/cpu/x86/token.rs asks for, beyond Skylake's AVX-512.
AVX512_FLAGS := avx512f avx512ifma avx512vbmi avx512_vbmi2 avx512_vnni avx512_bitalg \
  avx512_vpopcntdq gfni vaes vpclmulqdq sha_ni xsavec xsaves
USES_BOCHS = $(or $(filter 1,$(TRIOT_TEST_BOCHS)),\
  $(filter-out $(shell grep -m 1 '^flags' /proc/cpuinfo),$(AVX512_FLAGS)))
GUEST_KERNEL ?= $(TARGET_DIR)/tools/guest/vmlinuz

PACKAGES_avx512 := build-essential python3 bochs bochsbios bochs-term vgabios isolinux \
  syslinux-common genisoimage cpio
HAVE_avx512 = command -v gcc && command -v python3 $(if $(USES_BOCHS),\
  && command -v bochs && command -v genisoimage && command -v cpio && \
  test -f /usr/lib/ISOLINUX/isolinux.bin && test -f $(GUEST_KERNEL))
INSTALL_avx512 = $(APT) install $(PACKAGES_avx512) && make setup-avx512

setup-avx512: $(GUEST_KERNEL)

# Unpacked and not installed, so that this machine's own boot is left alone.
$(GUEST_KERNEL):
	rm -rf $@.d && mkdir -p $@.d
	cd $@.d && apt-get download \
	  $$(apt-cache depends linux-image-cloud-amd64 | sed -n 's/.*Depends: \(linux-image-\)/\1/p')
	dpkg-deb --fsys-tarfile $@.d/*.deb | tar -xO --wildcards './boot/vmlinuz-*' > $@
	rm -r $@.d

$(eval $(call c_programs,avx512,gcc $(CFLAGS),$(STATIC_LIB)))

$(C_DIR)/avx512/width: tests/avx512/width.c $(C_SUPPORT:%=$(C_DIR)/avx512/%.o) $(STATIC_LIB)
	gcc -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude $^ $(SYSTEM_LIBS) -o $@

# The oracle's programs are those of `make test-rust`.
test-avx512: $(C_DIR)/avx512/width $(C_DIR)/avx512/suite $(if $(USES_BOCHS),$(GUEST_KERNEL))
	$(BUILD_RUST_TESTS) --message-format json-render-diagnostics > $(C_DIR)/avx512/cargo.json
	TRIOT_TEST_CASES=$${TRIOT_TEST_CASES:-$(if $(USES_BOCHS),16,200)} python3 tests/avx512/run.py \
	  $(if $(USES_BOCHS),--bochs $(GUEST_KERNEL)) $(C_DIR)/avx512
