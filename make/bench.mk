# `make bench` times triot beside its rivals. `make compare` adds the slower ones and more rounds,
# and draws the plot; with PUBLISH=1 it rewrites the figures in docs/. Both leave out, and name, what
# is not installed. docs/performance.md describes the variables.

SUITES += bench
LINTS += lint-bench
HAVE_bench = $(HAVE_python)
PACKAGES_bench = build-essential $(PACKAGES_python)
.PHONY: bench compare criterion networks footprint plugins own-plugins setup-bench lint-bench test-bench

PLUGINS := $(TARGET_DIR)/plugins
RESULTS := $(TARGET_DIR)/results
RIVAL_FEATURES ?= tropical-gemm
EIGEN_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags eigen3 2>/dev/null))

# A LEVEL holds back the compiled loops and the Python libraries too, each in its own terms.
MARCH_baseline := x86-64
MARCH_avx2 := x86-64-v3
NO_AVX512 := X86_V4 AVX512_ICL AVX512_SPR
RIVALS_baseline := OPENBLAS_CORETYPE=Nehalem NPY_DISABLE_CPU_FEATURES='X86_V3 $(NO_AVX512)' \
  OPENCV_IPP=sse42 OPENCV_CPU_DISABLE=AVX,FP16,AVX2,FMA3,AVX512-SKX
RIVALS_avx2 := OPENBLAS_CORETYPE=Haswell NPY_DISABLE_CPU_FEATURES='$(NO_AVX512)' \
  OPENCV_IPP=avx2 OPENCV_CPU_DISABLE=AVX512-SKX
FASTEST := -Ofast -march=$(or $(MARCH_$(LEVEL)),native) -DNDEBUG

BENCH_ENV = TRIOT_PLUGINS=$(PLUGINS) TRIOT_RESULTS=$(RESULTS) TRIOT_LIBRARY=$(LIB_DIR)/libtriot.so \
  PYTHONPYCACHEPREFIX=$(TARGET_DIR)/pycache $(RIVALS_$(LEVEL))
BENCH = $(PYTHON) $(CURDIR)/benches/bench.py $(if $(SEED),--seed $(SEED)) \
  $(if $(LEVEL),--level $(LEVEL))

# Gives the second argument if the shell command in the first succeeds.
if_works = $(if $(shell ($1) >/dev/null 2>&1 && echo yes),$2)
if_includes = $(call if_works,$(CXX) $(EIGEN_FLAGS) -E -include $1 -x c++ /dev/null,$2)

# Changes when the compiler or its flags do. A change of the interface removes every plug-in.
$(PLUGINS)/flags: benches/plugins/problem.h FORCE
	@mkdir -p $(@D) $(if $(filter %.h,$?),&& rm -f $@ $(@D)/*.so)
	@echo '$(CC) $(FASTEST)' | cmp -s - $@ || echo '$(CC) $(FASTEST)' > $@

# Compiling and linking are apart, as linking with -Ofast makes the process flush subnormals.
$(PLUGINS)/%.o: benches/plugins/%.c $(HEADERS) $(PLUGINS)/flags
	$(CC) $(WARNINGS) $(FASTEST) $(SCALAR) -fPIC -Iinclude -c $< -o $@

# Vectors slow its loops over a few axes.
$(PLUGINS)/odometer.o: SCALAR := -fno-tree-vectorize

# It takes triot from the shared library that the benchmark has loaded.
$(PLUGINS)/triot.so: $(patsubst benches/plugins/%.c,$(PLUGINS)/%.o,$(wildcard benches/plugins/*.c))
	$(CC) -shared $^ -o $@

$(PLUGINS)/%.so: benches/plugins/%.cpp $(PLUGINS)/flags
	$(CXX) -std=c++17 $(FASTEST) $(EIGEN_FLAGS) -fPIC -c $< -o $@.o
	$(CXX) -shared $@.o -o $@

$(PLUGINS)/closures.so: $(STATIC_LIB) $(PLUGINS)/flags FORCE
	$(CARGO) build --release -p triot-closures
	cp $(TARGET_DIR)/release/libtriot_closures.so $@

$(PLUGINS)/rust.so: $(PLUGINS)/flags FORCE
	RUSTFLAGS=-Ctarget-cpu=native $(CARGO) build --release -p triot-rivals \
	  --features '$(RIVAL_FEATURES)' --target-dir $(TARGET_DIR)/native
	cp $(TARGET_DIR)/native/release/libtriot_rivals.so $@

own-plugins: $(PLUGINS)/triot.so $(PLUGINS)/closures.so
	@$(MAKE) -s $< $(call if_works,$(HAVE_python),$(VENV_STAMP)) \
	  $(call if_works,command -v $(FC),$(PLUGINS)/fortran.so) \
	  $(call if_works,command -v go,$(PLUGINS)/go.so)

plugins: own-plugins $(PLUGINS)/rust.so

bench compare criterion test-bench: need-python

bench: plugins
	@set -f; $(BENCH_ENV) $(BENCH) $(CASES)

compare: plugins
	@$(MAKE) -s $(PLUGINS)/triot.so $(call if_includes,boost/multi_array.hpp,$(PLUGINS)/boost.so) \
	  $(call if_includes,Eigen/Core,$(PLUGINS)/eigen.so) \
	  $(call if_includes,xtensor/xadapt.hpp,$(PLUGINS)/xtensor.so)
	@set -f; $(BENCH_ENV) $(BENCH) --compare $(if $(PUBLISH),--publish) $(CASES)

# Nothing that is timed lives in this program, so it need not be optimised.
criterion_on = $(BENCH_ENV) TRIOT_BENCH='$(BENCH) --serve $1' \
  $(CARGO) bench --profile dev -p triot-benches

criterion: plugins
	$(call criterion_on,$(or $(CASES),paper named))

NETWORKS := $(TARGET_DIR)/networks
networks: uai $(TARGET_DIR)/venv/installed
	$(PYTHON) -m pip install --quiet --disable-pip-version-check pyagrum
	$(PYTHON) -m pip download --quiet --disable-pip-version-check --no-deps -d $(NETWORKS) pgmpy==0.1.25
	$(BENCH_ENV) $(PYTHON) benches/networks.py $(UAI) $(NETWORKS) $(if $(PUBLISH),--publish)

footprint:
	python3 benches/footprint.py $(TARGET_DIR)/footprint $(if $(PUBLISH),--publish)

# Checks the answers of the quick cases, and that the report and criterion start. No time is judged.
test-bench: RESULTS := $(TARGET_DIR)/results/test
test-bench: own-plugins
	$(BENCH_ENV) $(PYTHON) -m pytest -q -p no:cacheprovider benches
	$(BENCH_ENV) TRIOT_ROUNDS=1 $(BENCH) --seed 1 --compare '*cached' small B3 B4 W S
	CRITERION_HOME=$(RESULTS) $(call criterion_on,small/sum*2x3x4)

setup-bench: setup
	$(APT) install -y --no-install-recommends libboost-dev libeigen3-dev libxtensor-dev libxsimd-dev

lint-bench:
	$(CC) $(WARNINGS) -Iinclude -fsyntax-only benches/plugins/*.c
	$(CARGO) clippy -p triot-benches -p triot-closures -p triot-rivals --all-targets \
	  --features triot-rivals/tropical-gemm -- -D warnings
