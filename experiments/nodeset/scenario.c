/* From matched instances to a scenario. A mismatch becomes `expects`, so a run shows its effect. */
#include "experiments/input/guid.h"
#include "experiments/input/yaml_text.h"
#include "experiments/nodeset/survey.h"
#include "experiments/scenario/wiring/ids.h"
#include "sim_core/base/time.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

enum { USUAL_SCAN_NS = 10000000, MAX_METHOD_SCANS = 10000, LEAST_MADE_UP_TIMEOUT_US = 100000 };

typedef struct {
    const char *name;
    /* Of the node that stands in for partners that no file holds; NULL until one is needed. */
    const char *partner_name;
    /* No method_scans are written if they are 0. */
    int64_t scan_ns, method_scans;
} node_plan;

typedef struct {
    survey *found;
    reader *in;
    position at;
    tree *nodes, *connections;
    node_plan *plans;
    /* For each instance that is a provider, the first connection that has it. */
    const char **first_use;
} drafting;

static tree *new_map(const drafting *self) {
    return tree_create(self->in, TREE_MAP, self->at);
}

static void put(const drafting *self, tree *map, const char *key, const char *text) {
    tree_add(self->in, map, key, tree_scalar(self->in, text, self->at));
}

static void put_count(const drafting *self, tree *map, const char *key, int64_t count) {
    put(self, map, key, reader_format(self->in, "%" PRId64, count));
}

static void put_id(const drafting *self, tree *map, const char *key, uint32_t id) {
    if (id != 0) {
        put(self, map, key, reader_format(self->in, "0x%08" PRIX32, id));
    }
}

static void put_base_id(const drafting *self, tree *map, scl_guid id) {
    if (memcmp(&id, &(scl_guid){0}, sizeof id) != 0) {
        put(self, map, "base_id", guid_text(self->in, id));
    }
}

static void put_time(const drafting *self, tree *map, const char *key, int64_t time_ns) {
    static const char *const units[] = {"ns", "us", "ms"};
    size_t unit = 0;
    for (; unit < 2 && time_ns % 1000 == 0; unit++) {
        time_ns /= 1000;
    }
    put(self, map, key, reader_format(self->in, "%" PRId64 "%s", time_ns, units[unit]));
}

static void put_fields(const drafting *self, tree *map, const safety_instance *instance) {
    tree *list = tree_create(self->in, TREE_LIST, self->at);
    bool is_all_bytes = true;
    for (size_t i = 0; i < instance->field_count; i++) {
        put(self, list, NULL, nodeset_type_name(instance->fields[i]));
        is_all_bytes &= instance->fields[i] == SCL_BYTE;
    }
    if (is_all_bytes && list->count > 1) {
        put_count(self, map, "data", (int64_t)list->count);
    } else {
        tree_add(self->in, map, "data", list);
    }
}

static const char *valid_name(reader *in, const char *wanted, size_t most_bytes) {
    wanted += strspn(wanted, " ");
    size_t length = strnlen(wanted, most_bytes);
    while (length > 0 &&
           (((unsigned char)wanted[length] & 0xC0) == 0x80 || wanted[length - 1] == ' ')) {
        length--;
    }
    char *name = reader_format(in, "%.*s", (int)length, wanted);
    for (char *c = name; *c != '\0'; c++) {
        memset(c, '-', strchr("./=", *c) != NULL ? 1 : text_control_bytes(c));
    }
    return *name == '\0' || strcmp(name, "<<") == 0 ? "unnamed" : name;
}

/* Turns another tool's name into one that a scenario takes, and that is no key of `taken` yet. */
static const char *free_name(reader *in, const tree *taken, const char *wanted) {
    enum { SUFFIX_BYTES = 8 };
    const char *name = valid_name(in, wanted, KEYS_MAX_NAME_BYTES);
    const char *stem = valid_name(in, wanted, KEYS_MAX_NAME_BYTES - SUFFIX_BYTES);
    /* The count of names so far is free unless a file chose it, so like names cost no search. */
    for (size_t number = taken->count + 1; tree_find(taken, name) != NULL; number++) {
        name = reader_format(in, "%s-%zu", stem, number);
    }
    return name;
}

static int64_t divide_up(int64_t dividend, int64_t divisor) {
    return (dividend + divisor - 1) / divisor;
}

/* The end whose IDs and structure the connection has. */
static const safety_instance *owner_of(survey_link link) {
    const safety_instance *owner = link.provider != NULL ? link.provider : link.consumer;
    assert(owner != NULL);
    return owner;
}

/* Client/Server where both ends have it; where they share no mapper, the provider's. */
static bool uses_pubsub(survey_link link) {
    const safety_instance *p = owner_of(link);
    const safety_instance *c = link.consumer != NULL ? link.consumer : p;
    return p->has_pubsub && (!p->has_client_server || (!c->has_client_server && c->has_pubsub));
}

/* As an export has it: in whole microseconds, rounded up. */
static bool scans_make_delay(int64_t scan_ns, int64_t scans, const safety_instance *provider) {
    return divide_up(scan_ns * scans, 1000) == provider->provider_delay_us;
}

/* What a node's providers say about its timing. */
typedef struct {
    position at;
    /* The longest delay of a server that whole scans may make up. */
    int64_t call_ns;
    /* The usual one, or less to leave half of each publisher's delay for its interval. */
    int64_t scan_ns;
} node_delays;

static node_delays find_delays(const drafting *self, size_t device) {
    survey *found = self->found;
    int64_t scan_ns = found->devices[device].scan_ns;
    node_delays delays = {self->at, 0, USUAL_SCAN_NS};
    for (size_t i = 0; i < found->link_count; i++) {
        const safety_instance *provider = found->links[i].provider;
        const safety_instance *consumer = found->links[i].consumer;
        delays.at = consumer != NULL && consumer->device == device ? consumer->at : delays.at;
        if (provider == NULL || provider->device != device) {
            continue;
        }
        delays.at = provider->at;
        int64_t delay_ns = provider->provider_delay_us * INT64_C(1000);
        if (delay_ns == 0) {
            survey_assume(found, provider->at,
                          "%s has no SafetyProviderDelay, so its node's timing is a guess",
                          provider->title);
        } else if (uses_pubsub(found->links[i])) {
            delays.scan_ns = delay_ns / 2 < delays.scan_ns ? delay_ns / 2 : delays.scan_ns;
        } else if (delay_ns > delays.call_ns &&
                   (scan_ns == 0 || (delay_ns / scan_ns <= MAX_METHOD_SCANS &&
                                     scans_make_delay(scan_ns, delay_ns / scan_ns, provider)))) {
            delays.call_ns = delay_ns;
        }
    }
    return delays;
}

static void add_node(drafting *self, size_t device) {
    survey *found = self->found;
    node_delays delays = find_delays(self, device);
    node_plan *plan = &self->plans[device];
    plan->name = free_name(self->in, self->nodes, found->devices[device].name);
    plan->scan_ns = found->devices[device].scan_ns;
    if (plan->scan_ns == 0) {
        int64_t scans = divide_up(delays.call_ns, delays.scan_ns);
        scans = scans < MAX_METHOD_SCANS ? scans : MAX_METHOD_SCANS;
        plan->scan_ns = scans > 0 ? delays.call_ns / scans : delays.scan_ns;
        plan->scan_ns = plan->scan_ns > 1000 ? plan->scan_ns : 1000;
        survey_assume(found, delays.at,
                      "the scan of %s is a guess; the response time depends on it",
                      reader_quote(self->in, plan->name));
    }
    plan->method_scans = delays.call_ns / plan->scan_ns;
    plan->method_scans =
        plan->method_scans < MAX_METHOD_SCANS ? plan->method_scans : MAX_METHOD_SCANS;
    tree *node = new_map(self);
    put_time(self, node, "scan", plan->scan_ns);
    if (plan->method_scans > 0) {
        tree *server = new_map(self);
        put_count(self, server, "method_scans", plan->method_scans);
        tree_add(self->in, node, "server", server);
    }
    tree_add(self->in, self->nodes, plan->name, node);
}

static const char *partner_of(drafting *self, const safety_instance *instance) {
    node_plan *plan = &self->plans[instance->device];
    if (plan->partner_name == NULL) {
        plan->partner_name =
            free_name(self->in, self->nodes, reader_format(self->in, "%s-partner", plan->name));
        tree_add(self->in, self->nodes, plan->partner_name, new_map(self));
    }
    return plan->partner_name;
}

/* What the node's own timing does not give of the SafetyProviderDelay. */
static void put_delay(const drafting *self, tree *entry, survey_link link) {
    const safety_instance *p = link.provider;
    const node_plan *plan = &self->plans[p->device];
    int64_t delay_ns = p->provider_delay_us * INT64_C(1000);
    int64_t interval_ns = delay_ns - plan->scan_ns;
    if (uses_pubsub(link) && interval_ns >= 1000) {
        put_time(self, entry, "publish_interval", interval_ns < SIM_H ? interval_ns : SIM_H);
    } else if (!uses_pubsub(link) && delay_ns > 0 &&
               !scans_make_delay(plan->scan_ns, plan->method_scans, p)) {
        put_time(self, entry, "round_trip", delay_ns);
        survey_assume(self->found, p->at,
                      "the SafetyProviderDelay of %s is not that of its node's method; every call "
                      "is taken to last that long",
                      p->title);
    }
}

static void put_ends(drafting *self, tree *entry, survey_link link) {
    const safety_instance *p = link.provider;
    const safety_instance *c = link.consumer;
    bool is_local = p != NULL && c != NULL && p->device == c->device;
    put(self, entry, "provider", p != NULL ? self->plans[p->device].name : partner_of(self, c));
    put(self, entry, "consumer",
        c != NULL && !is_local ? self->plans[c->device].name : partner_of(self, p));
    if (is_local) {
        survey_assume(self->found, c->at, "%s is in its provider's file; it gets a node of its own",
                      c->title);
    }
    put(self, entry, "mapper", uses_pubsub(link) ? "pubsub" : "client_server");
    if (p != NULL) {
        put_delay(self, entry, link);
    }
}

static void put_consumer(const drafting *self, tree *entry, survey_link link) {
    const safety_instance *c = link.consumer;
    if (c == NULL) {
        int64_t timeout_us = 2 * (int64_t)link.provider->provider_delay_us;
        timeout_us = timeout_us > LEAST_MADE_UP_TIMEOUT_US ? timeout_us : LEAST_MADE_UP_TIMEOUT_US;
        put_time(self, entry, "timeout",
                 (timeout_us < UINT32_MAX ? timeout_us : UINT32_MAX) * 1000);
        return;
    }
    put_time(self, entry, "timeout", c->timeout_us * INT64_C(1000));
    put(self, entry, "error_interval_limit",
        reader_format(self->in, "%" PRIu32 "min", c->error_interval_limit_min));
    put(self, entry, "operator_ack_necessary", c->operator_ack_necessary ? "true" : "false");
}

static void put_structure(const drafting *self, tree *entry, survey_link link) {
    const safety_instance *owner = owner_of(link);
    const safety_instance *consumer = link.consumer;
    bool agrees = consumer != NULL && survey_signatures_agree(link);
    const safety_instance *typed = owner->field_count == 0 && agrees ? consumer : owner;
    const char *identifier =
        owner->identifier == NULL && agrees ? consumer->identifier : owner->identifier;
    if (typed->field_count > 0) {
        put_fields(self, entry, typed);
    } else {
        survey_assume(self->found, owner->at,
                      "no file gives the structure of %s; one Boolean is taken", owner->title);
    }
    if (identifier != NULL) {
        put(self, entry, "structure_identifier", identifier);
    }
    if (owner->non_safety_data_bytes > 0) {
        put_count(self, entry, "non_safety_data", owner->non_safety_data_bytes);
    }
}

static void put_expectations(const drafting *self, tree *entry, survey_link link) {
    const safety_instance *p = link.provider;
    const safety_instance *c = link.consumer;
    tree *expects = new_map(self);
    if (memcmp(&c->base_id, &p->base_id, sizeof(scl_guid)) != 0) {
        put_base_id(self, expects, c->base_id);
    }
    put_id(self, expects, "provider_id", c->provider_id != p->provider_id ? c->provider_id : 0);
    if (c->level != p->level) {
        put_count(self, expects, "provider_level", c->level);
    }
    bool agrees = survey_signatures_agree(link);
    if (!agrees && instance_explains_signature(c) && instance_explains_signature(p)) {
        put_fields(self, expects, c);
        put(self, expects, "structure_identifier", c->identifier);
    } else if (!agrees) {
        /* Any other identifier has the same effect as the unknown structure. */
        put(self, expects, "structure_identifier",
            reader_format(self->in, "unknown, with signature 0x%08" PRIX32, c->signature));
    }
    if (expects->count > 0) {
        tree_add(self->in, entry, "expects", expects);
    }
}

/* "estop/a" on the node "a" is a leg of the multicast "estop", if its IDs are the derived ones. */
static const char *multicast_name(const drafting *self, survey_link link, const tree *entry) {
    const safety_instance *c = link.consumer;
    const char *slash = c != NULL ? strchr(c->name, '/') : NULL;
    if (slash == NULL || strcmp(slash + 1, tree_get(entry, "consumer")->text) != 0 ||
        owner_of(link)->provider_id != ids_derive("provider_id", c->name) ||
        c->consumer_id != ids_derive("consumer_id", c->name)) {
        return NULL;
    }
    const char *name = reader_format(self->in, "%.*s", (int)(slash - c->name), c->name);
    return strcmp(free_name(self->in, new_map(self), name), name) == 0 ? name : NULL;
}

/* False if the name is taken by a connection with other settings. */
static bool join_multicast(drafting *self, const char *name, const tree *entry) {
    const tree *before = tree_get(self->connections, name);
    const tree *consumer = tree_get(entry, "consumer");
    const tree *others =
        before != NULL ? tree_get(before, "consumer") : tree_create(self->in, TREE_LIST, self->at);
    tree *joined = tree_copy(self->in, entry);
    tree_put(self->in, joined, (tree_item){"consumer", self->at, others});
    bool fits = others->kind == TREE_LIST && (before == NULL || tree_equal(before, joined));
    for (size_t i = 0; fits && i < others->count; i++) {
        fits = !tree_equal(others->items[i].value, consumer);
    }
    if (fits) {
        tree *consumers = tree_copy(self->in, others);
        tree_add(self->in, consumers, NULL, consumer);
        tree_put(self->in, joined, (tree_item){"consumer", self->at, consumers});
        tree_put(self->in, self->connections, (tree_item){name, self->at, joined});
    }
    return fits;
}

static void add_connection(drafting *self, survey_link link) {
    const safety_instance *owner = owner_of(link);
    const char **first_use = &self->first_use[owner - self->found->instances];
    tree *entry = new_map(self);
    put_ends(self, entry, link);
    put_consumer(self, entry, link);
    put_count(self, entry, "provider_level", owner->level);
    put_structure(self, entry, link);
    if (link.provider != NULL && link.consumer != NULL) {
        put_expectations(self, entry, link);
        if (*first_use != NULL) {
            put(self, entry, "routed_to", *first_use);
            survey_assume(self->found, link.consumer->at,
                          "%s shares its provider with another, and both run all the time",
                          link.consumer->title);
        }
    }
    put_base_id(self, entry, owner->base_id);
    const char *name = multicast_name(self, link, entry);
    if (name != NULL && join_multicast(self, name, entry)) {
        name = link.consumer->name;
    } else {
        put_id(self, entry, "provider_id", owner->provider_id);
        put_id(self, entry, "consumer_id", link.consumer != NULL ? link.consumer->consumer_id : 0);
        name = free_name(self->in, self->connections,
                         (link.consumer != NULL ? link.consumer : owner)->name);
        tree_add(self->in, self->connections, name, entry);
    }
    *first_use = *first_use != NULL ? *first_use : name;
}

const char *survey_scenario(survey *found) {
    reader *in = found->in;
    drafting self = {.found = found, .in = in, .at = found->instances[0].at};
    self.nodes = new_map(&self);
    self.connections = new_map(&self);
    self.plans = reader_alloc(in, found->device_count, sizeof(node_plan));
    self.first_use = reader_alloc(in, found->instance_count, sizeof(const char *));
    for (size_t i = 0; i < found->device_count; i++) {
        add_node(&self, i);
    }
    for (size_t i = 0; i < found->link_count; i++) {
        add_connection(&self, found->links[i]);
    }
    tree *root = new_map(&self);
    put(&self, root, "format", "1");
    put(&self, root, "duration", "60s");
    tree_add(in, root, "nodes", self.nodes);
    tree_add(in, root, "connections", self.connections);
    return yaml_text_document(in, root);
}
