# The C interface against NumPy and SciPy, and the Python linters. A target that runs $(PYTHON)
# depends on $(VENV_STAMP).

SUITES += python
LINTS += lint-python
HAVE_python := python3 -c 'import ensurepip, sys; assert sys.version_info >= (3, 11)'
PACKAGES_python := python3 python3-venv
.PHONY: test-python lint-python need-python python-if-present

VENV := $(TARGET_DIR)/venv
PYTHON := $(VENV)/bin/python
VENV_STAMP := $(VENV)/installed
TYPED_PYTHON = $(shell find . -name '*.py' -not -path './tests/*' -not -path './target/*' \
                 -not -path './.*')

$(VENV_STAMP): tests/python/requirements.txt
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	touch $@

need-python:
	@$(HAVE_python) || { echo 'This needs Python 3.11: $(APT) install $(PACKAGES_python)'; exit 1; }

# Several suites use the environment, and run side by side.
test: python-if-present
python-if-present:
	@if $(HAVE_python) 2>/dev/null; then $(MAKE) -s $(VENV_STAMP); fi

test-python: $(VENV_STAMP) $(STATIC_LIB) $(UAI)
	TRIOT_LIBRARY=$(LIB_DIR)/libtriot.so TRIOT_UAI=$(UAI) PYTHONPYCACHEPREFIX=$(TARGET_DIR)/pycache \
	  $(PYTHON) -m pytest -q -p no:cacheprovider tests/python

lint-python: $(VENV_STAMP)
	$(PYTHON) -m ruff check --no-cache .
	$(PYTHON) -m ruff format --no-cache --check .
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --cache-dir $(TARGET_DIR)/mypy $(TYPED_PYTHON))
