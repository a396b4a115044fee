# A front for CMake. Each target installs the packages it lacks; docs/install.md lists the targets.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
# Debian's packages serve the system's Python, which need not be the first on PATH.
PYTHON ?= $(if $(VIRTUAL_ENV)$(CONDA_PREFIX),python3,$(if $(wildcard /etc/debian_version),/usr/bin/python3,python3))
export JOBS PYTHON
MAKEFLAGS += --no-print-directory

# $(call build,groups for tools/require,CMake options,CMake targets)
define build
@sh tools/require library $(1)
@cmake -S . -B build --log-level=WARNING $(2) $(CMAKE_FLAGS)
@MAKEFLAGS=--no-print-directory cmake --build build --parallel $(JOBS) --target $(3)
endef

.PHONY: all demo test bench gallery python wheel octave web install deb lint format clean
.NOTPARALLEL:

all:
	$(call build,command,,stirflow stirflow_shared stirflow_io_shared)

demo: all
	build/stirflow solve examples/disks-1000.json
	build/stirflow plot examples/disks-1000.json -o build/disks-1000.png
	@echo "The picture is $(CURDIR)/build/disks-1000.png"

test:
	$(call build,command test,-DSTIR_TESTS=ON,all)
	cd build && ctest --parallel $(JOBS) --output-on-failure

bench:
	$(call build,command,-DSTIR_BENCH=ON,stirflow stirflow_bench)
	build/bench/stirflow_bench $(if $(FMMLIB2D),--fmmlib2d "$(FMMLIB2D)") $(ARGS)

gallery: all
	@sh tools/require gallery
	sh tools/draw-gallery

python:
	$(call build,command python,-DSTIR_PYTHON=ON,stirflow_python)
	@echo "Use it with: PYTHONPATH=$(CURDIR)/build/python $(PYTHON)"

wheel:
	@sh tools/require library command wheel
	$(PYTHON) -m pip wheel --no-deps --no-index --wheel-dir build/dist .

octave:
	$(call build,command octave,-DSTIR_OCTAVE=ON,stirflow_octave)

web:
	@sh tools/require web
	@CMAKE_FLAGS="$(CMAKE_FLAGS)" MAKEFLAGS=--no-print-directory sh tools/build-web

install: all
	cmake --install build --prefix "$(PREFIX)"
	@if [ -z "$(DESTDIR)" ] && [ -w /etc/ld.so.cache ]; then /sbin/ldconfig; fi

deb: all
	@sh tools/require deb
	cd build && cpack

lint:
	@sh tools/require library command test python octave clang lint
	bash tools/lint
	bash tools/tidy

format:
	@sh tools/require lint
	git ls-files -z '*.c' '*.h' '*.cpp' | xargs -0 clang-format -i

clean:
	rm -rf build build-clang
