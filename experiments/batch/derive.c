#include "batch/derive.h"
#include "results/writer.h"

#define DERIVER(name) batch_deriver name;
#include "batch/derivers.def"
#undef DERIVER

static batch_deriver *const derivers[] = {
#define DERIVER(name) name,
#include "batch/derivers.def"
#undef DERIVER
    NULL};

bool batch_derive(results_db *db, results_error *error) {
    bool derived = results_begin_deriving(db, error);
    for (size_t i = 0; derived && derivers[i] != NULL; i++) {
        derived = derivers[i](db, error);
    }
    if (derived && results_commit(db, error)) {
        return true;
    }
    results_roll_back(db);
    return false;
}
