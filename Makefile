# A thin front for CMake. Each target first installs the Debian packages that it lacks.
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
MAKEFLAGS += --no-print-directory
# AUTO, ON or OFF; see cmake/Ns3.cmake. The build folder remembers it.
NS3 ?= $(or $(shell sed -n 's/^SCLSIM_NS3:STRING=//p' build/CMakeCache.txt 2>/dev/null),AUTO)
NEED = @sh cmake/packages.sh
BUILD_NEEDS = build $(if $(filter OFF,$(NS3)),,ns3)
# The generator counts only for a new build folder.
CONFIGURE = @command -v ninja >/dev/null && export CMAKE_GENERATOR="$${CMAKE_GENERATOR:-Ninja}"; \
	cmake >/dev/null --preset
# On a terminal the build shows one line of progress. Elsewhere that would be hundreds.
QUIETLY = $(if $(MAKE_TERMOUT),,>build/build.log || { cat build/build.log; exit 1; })
CTEST = ctest --output-on-failure --no-tests=error --parallel $(JOBS)
CODE = $(shell find scl sim_core models topologies results plots experiments tests docs \
	-name '*.[ch]' -o -name '*.cc')
UNITS = sim_core/ns3/UnifiedSource.cc sim_core/ns3/bench/bare.cc $(filter %.c,$(CODE))

.PHONY: all configure demo install package test-tools test test-without-ns3 trial soak bench fuzz \
	interop lint format sanitize mutants coverage layer-tests clean
.NOTPARALLEL:

all: configure
	@echo "Building build/sclsim"
	@cmake --build build --parallel $(JOBS) --target sclsim $(QUIETLY)

configure:
	$(NEED) $(BUILD_NEEDS)
	$(CONFIGURE) default -DSCLSIM_NS3=$(NS3)

demo: all
	@sh experiments/demo.sh build/sclsim out

PREFIX ?= /usr/local
install: all
	cmake --install build --prefix "$(PREFIX)"

package: all
	$(NEED) package
	cd build && cpack

test-tools:
	$(NEED) $(BUILD_NEEDS) test
	@$(MAKE) configure

test: test-tools
	cmake --build build --parallel $(JOBS)
	$(CTEST) --test-dir build

test-without-ns3:
	$(NEED) build test
	$(CONFIGURE) without-ns3
	cmake --build build/without-ns3 --parallel $(JOBS)
	$(CTEST) --test-dir build/without-ns3

# The demo and the tests on bare systems, each in a folder that debootstrap makes.
SUITES ?= bookworm trixie
trial:
	$(NEED) trial
	@for suite in $(SUITES); do sh tests/systems/trial.sh $$suite build/trial $(MIRROR) || exit 1; done

# Random fault schedules under the monitor. A failure prints the SEED that repeats it.
ERRORS ?= 1000000
SEED ?= 1
soak: test-tools
	cmake --build build --parallel $(JOBS) --target models_soak
	build/tests/models_soak $(ERRORS) $(SEED)

bench: test-tools
	cmake --build build --parallel $(JOBS) --target bench

PARSERS ?= scenario csv capture nodeset opcua uadp spdu
FUZZ_SECONDS ?= 600
fuzz: all
	$(NEED) test fuzz
	$(CONFIGURE) fuzz
	cmake --build build/fuzz --parallel $(JOBS) --target fuzzer
	@printf '%s\n' $(PARSERS) | xargs -n 1 -P $(JOBS) bash tests/fuzz/run.sh $(FUZZ_SECONDS)

# Against other people's programs. Each script installs the ones that it needs.
interop: all
	@failed=; for script in tests/interop/*.sh; do echo "== $$script"; \
		bash "$$script" || failed="$$failed $$script"; done; \
		[ -z "$$failed" ] || { echo "Failed:$$failed" >&2; exit 1; }

lint:
	$(NEED) build ns3 test lint
	@echo clang-format; clang-format --dry-run --Werror $(CODE)
	$(CONFIGURE) default -DSCLSIM_WERROR=ON
	cmake --build build --parallel $(JOBS) --target sclsim
	$(CONFIGURE) strict
	@echo clang-tidy; printf '%s\n' $(UNITS) | \
		xargs -n 1 -P $(JOBS) clang-tidy --quiet -p build/strict --extra-arg=-fno-caret-diagnostics

format:
	$(NEED) lint
	@clang-format -i $(CODE)

# ns-3 allocates so often that keeping each whole stack triples the time. A test run by hand does.
sanitize: export ASAN_OPTIONS ?= malloc_context_size=3:quarantine_size_mb=32
sanitize:
	$(NEED) $(BUILD_NEEDS) test
	$(CONFIGURE) sanitize -DSCLSIM_NS3=$(NS3)
	cmake --build build/sanitize --parallel $(JOBS) --target unit_tests
	$(CTEST) --test-dir build/sanitize --label-regex unit

mutants: layer-tests
	sh tests/scl/mutants.sh tests/scl/mutants.txt $(JOBS)

coverage: layer-tests
	sh tests/scl/coverage.sh

layer-tests:
	$(NEED) build test
	$(MAKE) --silent --jobs $(JOBS) --file tests/scl/programs.mk

clean:
	rm -rf build
