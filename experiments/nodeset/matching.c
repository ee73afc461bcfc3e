/* Which provider each consumer means, and where the two disagree. */
#include "experiments/input/guid.h"
#include "experiments/nodeset/survey.h"

#include <inttypes.h>
#include <string.h>

/* How well a provider fits a consumer. Equal IDs outweigh everything else. */
enum { SAME_BASE_ID = 2, SAME_PROVIDER_ID = 4, SAME_NAME = 8, SAME_IDS = 16 };

static bool same_base_id(const safety_instance *a, const safety_instance *b) {
    return memcmp(&a->base_id, &b->base_id, sizeof(scl_guid)) == 0;
}

static bool same_ids(const safety_instance *a, const safety_instance *b) {
    return a->provider_id == b->provider_id && same_base_id(a, b);
}

static int fit(const safety_instance *provider, const safety_instance *consumer, bool is_taken) {
    bool is_exact = same_ids(provider, consumer);
    if (!is_exact && (is_taken || provider->device == consumer->device)) {
        return 0;
    }
    int score = SAME_IDS * is_exact + SAME_NAME * (strcmp(provider->name, consumer->name) == 0) +
                SAME_PROVIDER_ID * (provider->provider_id == consumer->provider_id) +
                SAME_BASE_ID * same_base_id(provider, consumer);
    return score > 0 ? score + !is_taken : 0;
}

/* Gives the consumers that have no provider yet the best one that fits at least so well. */
static void assign(survey *self, bool *is_taken, int least_fit) {
    for (size_t l = 0; l < self->link_count; l++) {
        survey_link *link = &self->links[l];
        if (link->provider != NULL) {
            continue;
        }
        int best_fit = least_fit - 1;
        for (size_t i = 0; i < self->instance_count; i++) {
            const safety_instance *provider = &self->instances[i];
            bool may_fit = provider->role == ROLE_PROVIDER &&
                           (least_fit < SAME_IDS || same_ids(provider, link->consumer));
            int its_fit = may_fit ? fit(provider, link->consumer, is_taken[i]) : 0;
            if (its_fit > best_fit) {
                best_fit = its_fit;
                link->provider = provider;
            }
        }
        if (link->provider != NULL) {
            is_taken[link->provider - self->instances] = true;
        }
    }
}

static const char *hex(reader *in, uint32_t number) {
    return reader_format(in, "0x%08" PRIX32, number);
}

static void name_difference(survey *self, survey_link link, const char *what, const char *expected,
                            const char *found) {
    survey_mismatch(self, link.consumer->at, "%s expects %s %s, but %s has %s",
                    link.consumer->title, what, expected, link.provider->title, found);
}

static void compare(survey *self, survey_link link, const char *what, const char *expected,
                    const char *found) {
    if (strcmp(expected, found) != 0) {
        name_difference(self, link, what, expected, found);
    }
}

bool survey_signatures_agree(survey_link link) {
    return link.provider != NULL && link.consumer != NULL &&
           (link.provider->signature == 0 || link.provider->signature == link.consumer->signature);
}

static bool fields_differ(const safety_instance *a, const safety_instance *b) {
    return a->field_count > 0 && b->field_count > 0 &&
           (a->field_count != b->field_count ||
            memcmp(a->fields, b->fields, a->field_count * sizeof(scl_type)) != 0);
}

static void compare_structures(survey *self, survey_link link) {
    reader *in = self->in;
    const safety_instance *c = link.consumer;
    const safety_instance *p = link.provider;
    if (p->signature == 0) {
        survey_assume(self, p->at,
                      "%s has no SafetyStructureSignature, so that of %s is not checked", p->title,
                      c->title);
    } else {
        compare(self, link, "the SafetyStructureSignature (data structure)", hex(in, c->signature),
                hex(in, p->signature));
    }
    if (survey_signatures_agree(link) && fields_differ(c, p)) {
        survey_mismatch(self, c->at, "the data structure of %s has other fields than that of %s",
                        c->title, p->title);
    }
    if (c->identifier != NULL && p->identifier != NULL &&
        strcmp(c->identifier, p->identifier) != 0) {
        name_difference(self, link, "the SafetyStructureIdentifier",
                        reader_quote(in, c->identifier), reader_quote(in, p->identifier));
    }
}

static void name_differences(survey *self, survey_link link) {
    reader *in = self->in;
    const safety_instance *c = link.consumer;
    const safety_instance *p = link.provider;
    compare(self, link, "the SafetyBaseID", guid_text(in, c->base_id), guid_text(in, p->base_id));
    compare(self, link, "the SafetyProviderID", hex(in, c->provider_id), hex(in, p->provider_id));
    compare(self, link, "the SafetyProviderLevel (SIL)", reader_format(in, "level %u", c->level),
            reader_format(in, "level %u", p->level));
    compare_structures(self, link);
    if (!(c->has_client_server && p->has_client_server) && !(c->has_pubsub && p->has_pubsub)) {
        compare(self, link, "the mapper", c->has_pubsub ? "PubSub" : "Client/Server",
                p->has_pubsub ? "PubSub" : "Client/Server");
    }
    if (p->provider_delay_us >= c->timeout_us) {
        survey_mismatch(self, c->at,
                        "the SafetyConsumerTimeout of %s, %" PRIu32
                        " us, does not exceed its provider's SafetyProviderDelay, %" PRIu32 " us",
                        c->title, c->timeout_us, p->provider_delay_us);
    }
}

static void name_twin(survey *self, const safety_instance *later) {
    for (const safety_instance *earlier = self->instances; earlier < later; earlier++) {
        if (earlier->role != later->role || !same_ids(earlier, later)) {
            continue;
        }
        if (later->role == ROLE_PROVIDER || earlier->consumer_id == later->consumer_id) {
            survey_mismatch(self, later->at,
                            "%s has the same %s as %s, so the safety layer cannot tell them apart",
                            later->title,
                            later->role == ROLE_PROVIDER ? "SafetyBaseID and SafetyProviderID"
                                                         : "provider and SafetyConsumerID",
                            earlier->title);
            return;
        }
    }
}

void survey_match(survey *self) {
    reader *in = self->in;
    bool *is_taken = reader_alloc(in, self->instance_count, sizeof(bool));
    self->links = reader_alloc(in, self->instance_count, sizeof(survey_link));
    for (size_t i = 0; i < self->instance_count; i++) {
        name_twin(self, &self->instances[i]);
        if (self->instances[i].role == ROLE_CONSUMER) {
            self->links[self->link_count++].consumer = &self->instances[i];
        }
    }
    static const int rounds[] = {SAME_IDS, SAME_NAME, SAME_PROVIDER_ID, SAME_BASE_ID};
    for (size_t i = 0; i < sizeof rounds / sizeof rounds[0]; i++) {
        assign(self, is_taken, rounds[i]);
    }
    for (size_t l = 0; l < self->link_count; l++) {
        const safety_instance *consumer = self->links[l].consumer;
        if (self->links[l].provider != NULL) {
            name_differences(self, self->links[l]);
        } else {
            survey_mismatch(self, consumer->at,
                            "no provider has the SafetyBaseID %s and SafetyProviderID %s that %s "
                            "expects; one is made up for it",
                            guid_text(in, consumer->base_id), hex(in, consumer->provider_id),
                            consumer->title);
        }
    }
    for (size_t i = 0; i < self->instance_count; i++) {
        if (self->instances[i].role == ROLE_PROVIDER && !is_taken[i]) {
            self->links[self->link_count++].provider = &self->instances[i];
            survey_assume(self, self->instances[i].at,
                          "no consumer expects %s; one is made up for it, with its timeout",
                          self->instances[i].title);
        }
    }
}
