# A front for CMake. Each target installs the packages it lacks; docs/install.md lists the targets.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
export JOBS PYTHON
MAKEFLAGS += --no-print-directory

# $(call build,GROUPS for tools/require,CMake options,targets)
define build
@sh tools/require library $(1)
@cmake -S . -B build --log-level=WARNING $(2) $(CMAKE_FLAGS)
@cmake --build build --parallel $(JOBS) --target $(3)
endef

.PHONY: all demo test bench octave clean
.NOTPARALLEL:

all:
	$(call build,command,-DSTIR_COMMAND=ON,stirflow)

demo: all
	build/stirflow solve examples/disks-1000.json
	build/stirflow plot examples/disks-1000.json -o build/disks-1000.png
	@echo "The picture is $(CURDIR)/build/disks-1000.png"

test:
	$(call build,command test,-DSTIR_COMMAND=ON -DSTIR_TESTS=ON,all)
	cd build && ctest --parallel $(JOBS) --output-on-failure

bench:
	$(call build,command,-DSTIR_COMMAND=ON -DSTIR_BENCH=ON,stirflow stirflow_bench)
	build/bench/stirflow_bench $(if $(FMMLIB2D),--fmmlib2d "$(FMMLIB2D)") $(ARGS)

octave:
	$(call build,command octave,-DSTIR_OCTAVE=ON,stirflow_octave)

clean:
	rm -rf build
