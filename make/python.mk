# The C interface against NumPy and SciPy, and the Python linters. A target that runs $(PYTHON)
# depends on $(VENV_STAMP).

SUITES += python
LINTS += lint-python
HAVE_python := python3 -c 'import ensurepip, sys; assert sys.version_info >= (3, 11)'
PACKAGES_python := python3 python3-venv
.PHONY: test-python lint-python

VENV := $(TARGET_DIR)/venv
PYTHON := $(VENV)/bin/python
VENV_STAMP := $(VENV)/installed
TYPED_PYTHON = $(shell find . -name '*.py' -not -path './tests/*' -not -path './target/*' \
                 -not -path './.*')

$(VENV_STAMP): tests/python/requirements.txt
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	touch $@

test-python: $(VENV_STAMP) $(STATIC_LIB)
	TRIOT_LIBRARY=$(LIB_DIR)/libtriot.so PYTHONPYCACHEPREFIX=$(TARGET_DIR)/pycache \
	  $(PYTHON) -m pytest -q -p no:cacheprovider tests/python

lint-python: $(VENV_STAMP)
	$(PYTHON) -m ruff check --no-cache .
	$(PYTHON) -m ruff format --no-cache --check .
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --cache-dir $(TARGET_DIR)/mypy $(TYPED_PYTHON))
