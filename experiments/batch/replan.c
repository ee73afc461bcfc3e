#include "experiments/batch/replan.h"
#include "experiments/batch/captures.h"
#include "results/store/writer.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool renumbers_runs(const replan_request *request) {
    for (uint32_t point = 0; point < request->former->point_count; point++) {
        if (request->places[point].first_run_id != request->former->points[point].first_run_id) {
            return true;
        }
    }
    return false;
}

static bool commit(const replan_request *request, base_error *error) {
    file_path aside = {""};
    /* Captures that outlived their database are of another study, so none of them comes back. */
    bool is_new = request->former->scenario_yaml == NULL;
    if ((is_new || renumbers_runs(request)) && !captures_set_aside(request->folder, &aside)) {
        return error_set(error, "%.400s: its captures cannot be moved: %s", request->folder,
                         strerror(errno));
    }
    bool committed = results_commit(request->db, error);
    if (committed) {
        captures_renumber(request->folder, &aside, request->former, request->places);
    } else {
        captures_put_back(request->folder, &aside);
    }
    return committed;
}

bool replan(const replan_request *request, base_error *error) {
    if (results_begin_new_plan(request->db, request->places, request->former->point_count, error) &&
        request->fill(request->context, request->db, error) && commit(request, error)) {
        return true;
    }
    results_roll_back(request->db);
    return false;
}
