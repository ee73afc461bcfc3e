#include "experiments/tune/search.h"

static unsigned bisection_tries(uint64_t candidates) {
    unsigned tries = 0;
    for (; candidates > 0; candidates /= 2) {
        tries++;
    }
    return tries;
}

static bool bisect(const timeout_search *search, uint64_t after, uint64_t most, double risk,
                   uint64_t *scans) {
    while (after < most) {
        uint64_t middle = after + (most - after + 1) / 2;
        try_result result = search->try_scans(search->context, middle, risk);
        if (result == TRY_GAVE_UP) {
            return false;
        }
        if (result == TRY_LONGER) {
            after = middle;
        } else {
            most = middle - 1;
            *scans = result == TRY_PASSED ? middle : *scans;
        }
    }
    return true;
}

bool search_between(const timeout_search *search, uint64_t after, uint64_t most, uint64_t *scans) {
    *scans = 0;
    return after >= most ||
           bisect(search, after, most, search->risk / bisection_tries(most - after), scans);
}

bool search_upwards(const timeout_search *search, uint64_t after, uint64_t first, uint64_t most,
                    uint64_t *scans) {
    *scans = 0;
    double half_risk = search->risk / 2;
    for (unsigned i = 0; i <= SEARCH_DOUBLINGS && after < most; i++) {
        uint64_t next = first << i < most ? first << i : most;
        try_result result =
            search->try_scans(search->context, next, half_risk / (SEARCH_DOUBLINGS + 1));
        if (result == TRY_GAVE_UP) {
            return false;
        }
        if (result != TRY_LONGER) {
            *scans = result == TRY_PASSED ? next : 0;
            return after + 1 >= next ||
                   bisect(search, after, next - 1, half_risk / bisection_tries(next - 1 - after),
                          scans);
        }
        after = next;
    }
    return true;
}
