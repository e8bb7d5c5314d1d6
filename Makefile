PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)

PIP := .venv/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# The build folder is kept, so that adding an extra compiles nothing again.
INSTALL := $(PIP) --no-build-isolation --config-settings=build-dir=build/release --editable
# An editable install leaves this out, and some environments never write bytecode themselves.
COMPILE := .venv/bin/python -m compileall -q src
BUILT_FROM := .venv/tools pyproject.toml CMakeLists.txt $(wildcard kernel/*/*)

.PHONY: demo page test certify lint bench

demo: .venv/installed
	.venv/bin/rainbowpath path examples/trip/roads.csv Harbor Summit --undirected \
	    --nodes examples/trip/places.csv --color activity -r 2 --weight km

# For example: make page ARGS="--port 0 --no-browser"
page: .venv/installed-web
	@.venv/bin/rainbowpath serve $(ARGS)

test: .venv/installed-test
	.venv/bin/python -m pytest -q -rfEs -n 2 --dist loadfile

# For example: make certify ARGS="--seeds 0 100 --processes 2"
certify: .venv/installed-test
	.venv/bin/python tests/certified.py $(ARGS)

lint: .venv/installed-test .venv/installed-lint
	.venv/bin/ruff check .
	.venv/bin/ruff format --check --quiet .
	.venv/bin/mypy
	.venv/bin/clang-format --dry-run --Werror kernel/*/*.?pp
	.venv/bin/python -m mypy.stubtest rainbowpath.engines._search rainbowpath.orders._ordering \
	    rainbowpath.tours._touring rainbowpath.plans.fields._fields

# For example: make bench ARGS="--data FOLDER --only roads"
bench: .venv/installed-bench
	.venv/bin/python -m benchmarks $(ARGS)

# Without build isolation, a dependency that has no wheel needs setuptools from here.
.venv/tools: constraints.txt Makefile
	test -x .venv/bin/python || $(PYTHON) -m venv .venv
	$(PIP) cmake nanobind ninja scikit-build-core 'setuptools>=70.1'
	touch $@

.venv/installed: $(BUILT_FROM)
	$(INSTALL) .
	$(COMPILE)
	touch $@

.venv/installed-%: $(BUILT_FROM)
	$(INSTALL) '.[$*]'
	$(COMPILE)
	touch $@
