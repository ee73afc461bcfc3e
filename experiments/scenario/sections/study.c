/* The keys at the top of the file, which are about the study as a whole. */
#include "experiments/scenario/sections/section.h"
#include "sim_core/base/words.h"

static void check_sizes(reader *in, point_view *point, void *root) {
    const setting *nodes = setting_at(root, "nodes");
    size_t subject_count = 0;
    for (const scenario_section *const *section = scenario_sections; *section != NULL; section++) {
        if ((*section)->subjects != NULL) {
            subject_count += setting_at(root, (*section)->subjects)->child_count;
        }
    }
    if (subject_count == 0) {
        reader_fail(in, setting_at(root, "connections")->at, "",
                    "nothing to simulate: add connections or load");
    }
    const key_value *topology = setting_get(root, "network.topology", point);
    if (topology->as.integer == TOPOLOGY_DIRECT && nodes->child_count != 2) {
        reader_fail(in, topology->spelling->at, "network.topology",
                    "direct joins two nodes, but there are %zu; use star", nodes->child_count);
    }
}

static void check_estimator(reader *in, point_view *point, void *root) {
    const key_value *engine = setting_get(root, "engine", point);
    if (setting_get(root, "estimator", point)->as.integer == ESTIMATOR_SPLITTING &&
        !words_match(engine->spelling->text, "fast")) {
        reader_fail(
            in, engine->spelling->at, "engine",
            "estimator splitting saves and restores runs, which %s cannot do; use the engine "
            "fast, or the estimator counting",
            engine->spelling->text);
    }
}

static void check_splitting_has_a_use(reader *in, point_view *point, void *root) {
    const setting *estimator = setting_at(root, "estimator");
    const setting *functions = setting_at(root, "functions");
    bool has_use = setting_value(estimator, point)->as.integer != ESTIMATOR_SPLITTING;
    for (size_t i = 0; !has_use && i < functions->child_count; i++) {
        has_use = setting_is_stated(setting_at(&functions->children[i], "spurious_trips"));
    }
    if (!has_use) {
        reader_warn(in, estimator->at, estimator->path,
                    "splitting has no effect unless a function has spurious_trips");
    }
}

static const section_check checks[] = {
    {"", check_sizes},
    {"", check_estimator},
    {"", check_splitting_has_a_use},
    {.path = NULL},
};

static void fill_study(const filling *f) {
    fill_section(f, f->root, f->point);
    f->point->engine = setting_get(f->root, "engine", f->view)->spelling->text;
}

const scenario_section study_section = {checks, .fill = fill_study};

static bool is_splitting(reader *in, const setting *key, point_view *point) {
    (void)in;
    return setting_value(setting_top(key, "estimator"), point)->as.integer == ESTIMATOR_SPLITTING;
}

static const unused_rule unused[] = {
    {"", "splitting", is_splitting, UNUSED_WARN, "unless estimator is splitting"},
    {.section = NULL},
};

static void fill_splitting(const filling *f) {
    const int64_t times = 1000, least_ns = 1000 * SIM_H;
    if (setting_get(f->root, "splitting.budget", f->view)->is_word) {
        int64_t duration_ns = setting_get(f->root, "duration", f->view)->as.integer;
        int64_t budget_ns =
            duration_ns < SIM_LONGEST_NS / times ? times * duration_ns : SIM_LONGEST_NS;
        f->point->splitting_budget_ns = larger(budget_ns, least_ns);
    }
}

const scenario_section splitting_section = {.unused = unused, .fill = fill_splitting};
