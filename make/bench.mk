# `make bench` prints the ratios that have targets. `make compare` runs every contender, also on the
# sweeps, and draws the plots; with PUBLISH=1 it rewrites the figures in docs/. Both leave out, and
# name, what is not installed. CASES='B3 row/copy' picks cases. `make setup-bench` installs all.

LINTS += lint-bench
.PHONY: bench compare criterion footprint plugins setup-bench lint-bench

PLUGINS := $(TARGET_DIR)/plugins
RESULTS := $(TARGET_DIR)/results
FASTEST := -Ofast -march=native -DNDEBUG
RIVAL_FEATURES ?= strided-kernel
EIGEN_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags eigen3 2>/dev/null))
BENCH_ENV = TRIOT_PLUGINS=$(PLUGINS) TRIOT_RESULTS=$(RESULTS) TRIOT_PYTHON=$(PYTHON)
BENCH = $(BENCH_ENV) $(CARGO) run --release -p triot-benches --

# Gives the second argument if the shell command in the first succeeds.
if_works = $(if $(shell ($1) >/dev/null 2>&1 && echo yes),$2)
if_includes = $(call if_works,$(CXX) $(EIGEN_FLAGS) -E -include $1 -x c++ /dev/null,$2)

# Compiling and linking are apart, as linking with -Ofast makes the process flush subnormals.
$(PLUGINS)/triot-avx2.so: FASTEST := -Ofast -march=haswell -mtune=generic -DNDEBUG
$(PLUGINS)/triot.so $(PLUGINS)/triot-avx2.so: benches/plugins/triot.c benches/plugins/problem.h \
                                              $(HEADERS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(FASTEST) $(if $(findstring avx2,$@),-DFORCE_AVX2) -fPIC -Iinclude -c $< -o $@.o
	$(CC) -shared -Wl,--exclude-libs,ALL $@.o $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

$(PLUGINS)/%.so: benches/plugins/%.cpp benches/plugins/problem.h
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(FASTEST) $(EIGEN_FLAGS) -fPIC -c $< -o $@.o
	$(CXX) -shared $@.o -o $@

$(PLUGINS)/rust.so: FORCE
	@mkdir -p $(@D)
	RUSTFLAGS=-Ctarget-cpu=native $(CARGO) build --release -p triot-rivals \
	  --features '$(RIVAL_FEATURES)' --target-dir $(TARGET_DIR)/native
	cp $(TARGET_DIR)/native/release/libtriot_rivals.so $@

plugins: $(PLUGINS)/triot.so $(PLUGINS)/rust.so
	@$(MAKE) $< $(call if_works,$(HAVE_python),$(VENV_STAMP)) \
	  $(call if_works,command -v $(FC),$(PLUGINS)/fortran.so) \
	  $(call if_works,command -v go,$(PLUGINS)/go.so)

bench: plugins
	$(BENCH) bench $(CASES)

criterion: plugins
	$(BENCH_ENV) $(CARGO) bench -p triot-benches -- $(CASES)

footprint:
	python3 benches/footprint.py $(TARGET_DIR)/footprint

compare: plugins
	@$(MAKE) $(PLUGINS)/triot.so $(call if_works,grep -q avx2 /proc/cpuinfo,$(PLUGINS)/triot-avx2.so) \
	  $(call if_includes,boost/multi_array.hpp,$(PLUGINS)/boost.so) \
	  $(call if_includes,Eigen/Core,$(PLUGINS)/eigen.so) \
	  $(call if_includes,xtensor/xadapt.hpp,$(PLUGINS)/xtensor.so)
	$(BENCH) compare $(CASES)
	@if [ -e $(VENV_STAMP) ]; then $(PYTHON) benches/report.py $(RESULTS) $(if $(PUBLISH),docs); \
	else echo "No plots, as Python is not installed."; fi

setup-bench: setup
	$(APT) install -y --no-install-recommends libboost-dev libeigen3-dev libxtensor-dev libxsimd-dev

lint-bench:
	$(CC) $(WARNINGS) -Iinclude -fsyntax-only benches/plugins/*.c
	$(CARGO) clippy -p triot-benches -p triot-rivals --all-targets -- -D warnings
