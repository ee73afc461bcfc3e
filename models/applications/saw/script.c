#include "models/applications/saw/script.h"
#include "sim_core/kernel/timer.h"

typedef struct {
    /* How many cues hold each input. */
    uint32_t holds[SAW_INPUTS];
    sim_timer settled;
    script_listener *changed;
    void *context;
} script;

/* One of an action's times. */
typedef struct {
    script *owner;
    const saw_action *action;
    bool is_holding;
    sim_timer timer;
} cue;

static void on_settled(void *context) {
    const script *self = context;
    const uint32_t *holds = self->holds;
    saw_mode position = holds[SAW_MANUAL] > 0 ? MODE_MANUAL : MODE_AUTOMATIC;
    const saw_inputs inputs = {.button = holds[SAW_BUTTON] > 0,
                               .stop_is_open = {holds[SAW_STOP] + holds[SAW_STOP_A] > 0,
                                                holds[SAW_STOP] + holds[SAW_STOP_B] > 0},
                               .curtain_is_open = {holds[SAW_CURTAIN] + holds[SAW_CURTAIN_A] > 0,
                                                   holds[SAW_CURTAIN] + holds[SAW_CURTAIN_B] > 0},
                               .mode = holds[SAW_MODE_INVALID] > 0 ? MODE_INVALID : position};
    self->changed(self->context, &inputs);
}

static void on_cue(void *context) {
    cue *self = context;
    const saw_action *action = self->action;
    self->is_holding = !self->is_holding;
    if (self->is_holding) {
        self->owner->holds[action->input]++;
    } else {
        self->owner->holds[action->input]--;
    }
    if ((self->is_holding ? action->lasts_ns : action->every_ns) != 0) {
        sim_timer_set_after(&self->timer, self->is_holding ? action->lasts_ns
                                                           : action->every_ns - action->lasts_ns);
    }
    /* This fires after all cues of this moment, so back-to-back ones leave no gap. */
    sim_timer_set_after(&self->owner->settled, 0);
}

void script_start(sim *run, const saw_settings *settings, uint32_t saw_index,
                  script_listener *changed, void *context) {
    script *self = sim_alloc(run, 1, sizeof *self);
    *self = (script){.changed = changed, .context = context};
    sim_timer_init(&self->settled, run, on_settled, self);
    for (uint32_t i = 0; i < settings->script_count; i++) {
        const saw_action *action = &settings->script[i];
        for (size_t at = 0; action->saw == saw_index && at < action->at.count; at++) {
            cue *next = sim_alloc(run, 1, sizeof *next);
            *next = (cue){.owner = self, .action = action};
            sim_timer_init(&next->timer, run, on_cue, next);
            sim_timer_set(&next->timer, action->at.times_ns[at]);
        }
    }
}
