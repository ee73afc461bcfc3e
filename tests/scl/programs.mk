# The layer's tests, linked to a shared library so that mutants.sh and coverage.sh can swap the
# layer under them. Run from the project's root.
OUT = build/layer
HEADERS = $(wildcard scl/*.h scl/include/scl/*.h tests/scl/*.h) tests/support/unit.h
TESTS = $(wildcard tests/scl/test_*.c)
HELPERS = $(filter-out $(TESTS),$(wildcard tests/scl/*.c)) tests/support/unit.c
FLAGS = -std=c11 -O2 -fPIC -D_DEFAULT_SOURCE -DSOURCE_DIR='"$(CURDIR)"' -Iscl/include -Iscl -Itests

all: $(TESTS:tests/scl/test_%.c=$(OUT)/%)
.SECONDARY:

$(OUT)/objects/%.o: %.c $(HEADERS) tests/scl/programs.mk
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -c -o $@ $<

$(OUT)/libscl.so: $(patsubst %.c,$(OUT)/objects/%.o,$(wildcard scl/*.c))
	$(CC) -shared -o $@ $^

$(OUT)/%: $(OUT)/objects/tests/scl/test_%.o $(HELPERS:%.c=$(OUT)/objects/%.o) | $(OUT)/libscl.so
	$(CC) -o $@ $^ -L$(OUT) -lscl -lcmocka
