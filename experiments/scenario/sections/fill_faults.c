#include "experiments/scenario/sections/entry_checks.h"
#include "experiments/scenario/sections/filling.h"

static fault_config read_fault(const filling *f, const setting *entry) {
    fault_config fault = {.name = entry->name,
                          .kind = fault_kind_of(entry, f->view),
                          .connection = fill_reference(f, entry, "connection").index};
    fill_section(f, entry, &fault);
    /* A sweep over the kind brings along the keys of other kinds. */
    if (fault.kind->fate == SPDU_HELD) {
        fault.lasts_ns = setting_get(entry, "lasts", f->view)->as.delay.constant_ns;
    }
    if (!fault.kind->flips_field) {
        fault.field = FIELD_ANY;
        fault.bits = 0;
        fault.ber = 0;
    } else if (value_is_given(setting_get(entry, "ber", f->view))) {
        fault.bits = 0;
        fault.probability = fault_has_trigger(entry, f->view) ? fault.probability : 1;
    }
    return fault;
}

static disturbance_config read_disturbance(const filling *f, const setting *entry) {
    const key_value *phase = setting_get(entry, "phase", f->view);
    return (disturbance_config){.name = entry->name,
                                .kind = fault_kind_of(entry, f->view),
                                .node = (uint32_t)setting_get(entry, "node", f->view)->as.integer,
                                .at = setting_get(entry, "at", f->view)->as.times,
                                .rate_hz = setting_get(entry, "rate", f->view)->as.real,
                                .every_ns = setting_get(entry, "every", f->view)->as.integer,
                                .random_phase = phase->is_word,
                                .phase_ns = phase->as.integer,
                                .lasts = setting_get(entry, "lasts", f->view)->as.delay};
}

void fill_faults(const filling *f) {
    const setting *entries = setting_at(f->root, "faults");
    plant_config *plant = &f->point->plant;
    fault_config *faults = reader_alloc(f->in, entries->child_count, sizeof *faults);
    disturbance_config *disturbances =
        reader_alloc(f->in, entries->child_count, sizeof *disturbances);
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *entry = &entries->children[i];
        fault_mechanism mechanism = fault_kind_of(entry, f->view)->mechanism;
        if (mechanism == FAULT_BY_INJECTOR) {
            faults[plant->fault_count++] = read_fault(f, entry);
        } else if (mechanism == FAULT_BY_DISTURBANCE) {
            disturbances[plant->disturbance_count++] = read_disturbance(f, entry);
        }
    }
    plant->faults = faults;
    plant->disturbances = disturbances;
}
