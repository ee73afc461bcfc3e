# A thin front for CMake. Each target first installs the Debian packages that it lacks.
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
MAKEFLAGS += --no-print-directory
# It counts only for a new build folder.
export CMAKE_GENERATOR ?= Ninja
CTEST = ctest --output-on-failure --no-tests=error --parallel $(JOBS)
CODE = $(shell find scl sim_core models topologies results plots experiments tests docs \
	-name '*.[ch]' -o -name '*.cc')
UNITS = sim_core/ns3/UnifiedSource.cc sim_core/ns3/bench/bare.cc $(filter %.c,$(CODE))

.PHONY: all configure demo install package test soak bench fuzz interop lint format sanitize mutants coverage layer-tests clean
.NOTPARALLEL:

all: configure
	cmake --build build --parallel $(JOBS) --target sclsim

configure:
	@sh cmake/packages.sh build
	cmake --preset default --log-level=WARNING

# From the start each time: results of an older build are never mixed with new ones.
demo: all
	rm -rf out/demo out/demo-verdicts
	build/sclsim run experiments/studies/timeout-vs-load.yaml --out out/demo
	build/sclsim run experiments/studies/safety-case.yaml --out out/demo-verdicts

PREFIX ?= /usr/local
install: all
	cmake --install build --prefix "$(PREFIX)"

package: all
	@sh cmake/packages.sh package
	cd build && cpack

test:
	@sh cmake/packages.sh test
	$(MAKE) configure
	cmake --build build --parallel $(JOBS)
	$(CTEST) --test-dir build

# Random fault schedules under the monitor. A failure prints the SEED that repeats it.
ERRORS ?= 1000000
SEED ?= 1
soak: configure
	cmake --build build --parallel $(JOBS) --target models_soak
	build/tests/models_soak $(ERRORS) $(SEED)

bench: configure
	cmake --build build --parallel $(JOBS) --target bench

PARSERS ?= scenario csv capture nodeset opcua uadp spdu
FUZZ_SECONDS ?= 600
fuzz: all
	@sh cmake/packages.sh fuzz
	cmake --preset fuzz --log-level=WARNING
	cmake --build build/fuzz --parallel $(JOBS) --target fuzzer
	@printf '%s\n' $(PARSERS) | xargs -n 1 -P $(JOBS) bash tests/fuzz/run.sh $(FUZZ_SECONDS)

# Against other people's programs. Each script installs the ones that it needs.
interop: all
	@failed=; for script in tests/interop/*.sh; do echo "== $$script"; \
		bash "$$script" || failed="$$failed $$script"; done; \
		[ -z "$$failed" ] || { echo "Failed:$$failed" >&2; exit 1; }

# How far the analyser follows each function. Its own default, 225000, takes several times as long.
ANALYSER_NODES ?= 20000
TIDY_FLAGS = -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)
lint:
	@sh cmake/packages.sh build
	@sh cmake/packages.sh lint
	@echo clang-format; clang-format --dry-run --Werror $(CODE)
	cmake --preset default --log-level=WARNING -DSCLSIM_WERROR=ON
	cmake --build build --parallel $(JOBS) --target sclsim
	cmake --preset strict --log-level=WARNING
	@echo clang-tidy; printf '%s\n' $(UNITS) | \
		xargs -n 1 -P $(JOBS) clang-tidy --quiet -p build/strict $(TIDY_FLAGS:%=--extra-arg=%)

format:
	@sh cmake/packages.sh lint
	@clang-format -i $(CODE)

# ns-3 allocates so often that keeping each whole stack triples the time. A test run by hand does.
sanitize: export ASAN_OPTIONS ?= malloc_context_size=3:quarantine_size_mb=32
sanitize:
	@sh cmake/packages.sh build
	cmake --preset sanitize --log-level=WARNING
	cmake --build build/sanitize --parallel $(JOBS) --target unit_tests
	$(CTEST) --test-dir build/sanitize --label-regex unit

mutants: layer-tests
	sh tests/scl/mutants.sh tests/scl/mutants.txt $(JOBS)

coverage: layer-tests
	sh tests/scl/coverage.sh

layer-tests:
	@sh cmake/packages.sh build
	$(MAKE) --silent --jobs $(JOBS) --file tests/scl/programs.mk

clean:
	rm -rf build
