/* Links that fail, and standby links that take over. */
#include "sim_core/switching/switching.h"

#include "sim_core/base/groups.h"
#include "sim_core/kernel/run.h"

#include <assert.h>

typedef struct link_state {
    switching *all;
    uint32_t failure_count;
    /* The switches learn of a failure, and of a repair, when `notice` fires. */
    bool is_believed_down;
    /* As the engine was last told. */
    bool carries;
    sim_timer notice;
    /* While it is set, a repaired link is in the tree but carries nothing yet. */
    sim_timer switch_back;
} link_state;

switching *switching_create(sim *run, const sim_network *network) {
    switching *self = sim_alloc(run, 1, sizeof *self);
    *self = (switching){.run = run, .network = network};
    self->is_in_tree = sim_alloc(run, network->link_count, sizeof *self->is_in_tree);
    self->groups =
        sim_alloc(run, (size_t)network->host_count + network->switch_count, sizeof *self->groups);
    for (size_t i = 0; i < network->link_count; i++) {
        self->is_in_tree[i] = !network->links[i].is_standby;
        self->has_standby |= network->links[i].is_standby;
    }
    routes_init(&self->routes, run, network);
    routes_follow(&self->routes, self->is_in_tree);
    return self;
}

void switching_start(switching *self) {
    for (uint32_t link = 0; link < self->network->link_count; link++) {
        if (!self->is_in_tree[link]) {
            self->run->engine->set_link(self->run->engine_state, link, false);
        }
    }
    outages_start(self);
}

switching *switching_of(sim *run) {
    return run->net;
}

static void tell_engine(void *context) {
    link_state *state = context;
    switching *self = state->all;
    uint32_t link = (uint32_t)(state - self->links);
    bool carries = state->failure_count == 0 && self->is_in_tree[link] &&
                   !sim_timer_is_set(&state->switch_back);
    if (carries != state->carries) {
        state->carries = carries;
        self->run->engine->set_link(self->run->engine_state, link, carries);
    }
}

/* The order in which links are taken into the tree. One that nothing can replace stays in it. */
enum { REGULAR, STANDBY_IN_USE, STANDBY, DOWN_IN_USE, DOWN };

static int preference(const switching *self, uint32_t link) {
    if (self->links[link].is_believed_down) {
        return self->is_in_tree[link] ? DOWN_IN_USE : DOWN;
    }
    if (self->network->links[link].is_standby) {
        return self->is_in_tree[link] ? STANDBY_IN_USE : STANDBY;
    }
    return REGULAR;
}

static void place_link(switching *self, uint32_t link) {
    const sim_network *network = self->network;
    bool was_in_tree = self->is_in_tree[link];
    self->is_in_tree[link] = sim_groups_join(self->groups, network->links[link].ends);
    if (self->is_in_tree[link] && !was_in_tree && !network->links[link].is_standby &&
        network->switch_back_ns > 0) {
        sim_timer_set_after(&self->links[link].switch_back, network->switch_back_ns);
    }
    tell_engine(&self->links[link]);
}

/* Kruskal's algorithm. A link that leaves the tree comes up a second time, and stays out. */
static void rebuild_tree(switching *self) {
    const sim_network *network = self->network;
    sim_groups_init(self->groups, network->host_count + network->switch_count);
    for (int turn = REGULAR; turn <= DOWN; turn++) {
        for (uint32_t link = 0; link < network->link_count; link++) {
            if (preference(self, link) == turn) {
                place_link(self, link);
            }
        }
    }
    routes_follow(&self->routes, self->is_in_tree);
}

static void notice_change(void *context) {
    link_state *state = context;
    state->is_believed_down = state->failure_count > 0;
    rebuild_tree(state->all);
}

static link_state *state_of(switching *self, uint32_t link) {
    if (self->links == NULL) {
        self->links = sim_alloc(self->run, self->network->link_count, sizeof *self->links);
        for (size_t i = 0; i < self->network->link_count; i++) {
            link_state *state = &self->links[i];
            *state = (link_state){.all = self, .carries = self->is_in_tree[i]};
            sim_timer_init(&state->notice, self->run, notice_change, state);
            sim_timer_init(&state->switch_back, self->run, tell_engine, state);
        }
    }
    return &self->links[link];
}

static void take_change(switching *self, uint32_t link) {
    link_state *state = &self->links[link];
    tell_engine(state);
    if (state->is_believed_down == (state->failure_count > 0)) {
        sim_timer_cancel(&state->notice);
    } else if (self->has_standby && link_is_trunk(self->network, link)) {
        sim_timer_set_after(&state->notice, self->network->recovery_ns);
    }
}

void switching_fail(switching *self, uint32_t link) {
    if (state_of(self, link)->failure_count++ == 0) {
        take_change(self, link);
    }
}

void switching_repair(switching *self, uint32_t link) {
    link_state *state = state_of(self, link);
    assert(state->failure_count > 0);
    if (--state->failure_count == 0) {
        take_change(self, link);
    }
}

void sim_host_stop(sim *run, uint32_t host) {
    switching_fail(run->net, run->net->routes.hosts[host].port / 2);
    run->engine->drop_connections(run->engine_state, host);
}

void sim_host_start(sim *run, uint32_t host) {
    switching_repair(run->net, run->net->routes.hosts[host].port / 2);
}
