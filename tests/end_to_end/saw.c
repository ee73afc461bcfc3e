#include "saw.h"

int saw_enter(void **state) {
    if (scratch_enter(state) != 0) {
        return -1;
    }
    scratch_write("saw.yaml", "format: 1\n"
                              "name: saw\n"
                              "duration: 2s\n"
                              "replications: 2\n"
                              "nodes: {saw: {}, panel: {}}\n"
                              "connections:\n"
                              "  estop: {provider: saw, consumer: panel, timeout: 100ms}\n"
                              "load:\n"
                              "  stress: {kind: read, from: panel, to: saw, rate: 50Hz}\n"
                              "sweep:\n"
                              "  connections.estop.timeout: [20ms, 200ms]\n");
    return 0;
}

void assert_same_runs(const char *folder, const char *other_folder) {
    static const char *const views[] = {"runs",         "run_parameters", "connection_results",
                                        "load_results", "rtt_histogram",  "diagnostics"};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        char *sql = sqlite3_mprintf(
            "ATTACH '%q/results.db' AS other; WITH a AS (SELECT * FROM main.%s),"
            " b AS (SELECT * FROM other.%s) SELECT 'only one', * FROM (SELECT * FROM a EXCEPT"
            " SELECT * FROM b) UNION ALL SELECT 'only the other', * FROM (SELECT * FROM b EXCEPT"
            " SELECT * FROM a) LIMIT 3;"
            " SELECT 'none' WHERE NOT EXISTS (SELECT * FROM main.%s)",
            other_folder, views[i], views[i], views[i]);
        assert_stored(folder, sql, "");
        sqlite3_free(sql);
    }
}
