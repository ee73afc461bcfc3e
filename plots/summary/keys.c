#include "plots/summary/keys.h"

#include "plots/summary/format.h"

#include <string.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *last_part(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot == NULL ? path : dot + 1;
}

plots_key_role plots_key_role_of(const char *path) {
    if (starts_with(path, "connections.") && strcmp(last_part(path), "timeout") == 0) {
        return KEY_TIMEOUT;
    }
    return starts_with(path, "load.") ? KEY_LOAD : KEY_OTHER;
}

static const char *as_words(base_arena *arena, const char *path) {
    char *words = plots_format_words(arena, path);
    if (*words >= 'a' && *words <= 'z') {
        *words = (char)(*words - 'a' + 'A');
    }
    return words;
}

const char *plots_key_title(base_arena *arena, const char *path) {
    static const struct {
        const char *section, *noun;
    } owners[] = {{"connections.", ""}, {"cells.", "cell "},   {"nodes.", "node "},
                  {"load.", "load "},   {"faults.", "fault "}, {"functions.", "function "}};
    path = text_line(arena, path);
    for (size_t i = 0; i < sizeof owners / sizeof owners[0]; i++) {
        if (starts_with(path, owners[i].section)) {
            const char *name = path + strlen(owners[i].section);
            const char *dot = strchr(name, '.');
            if (dot != NULL) {
                return text_format(arena, "%s of %s“%.*s”", as_words(arena, dot + 1),
                                   owners[i].noun, (int)(dot - name), name);
            }
        }
    }
    return as_words(arena, path);
}

/* The last part of a path, or the last two if many things have a setting of that name. */
static const char *short_name(const char *path) {
    static const char *const vague[] = {"at",     "burst", "count", "cycle",  "delay", "every",
                                        "from",   "lasts", "node",  "offset", "queue", "rate",
                                        "repeat", "size",  "start", "stop",   "to"};
    const char *end = last_part(path);
    bool is_vague = false;
    for (size_t i = 0; i < sizeof vague / sizeof vague[0]; i++) {
        is_vague |= strcmp(end, vague[i]) == 0;
    }
    if (is_vague && end > path) {
        do {
            end--;
        } while (end > path && end[-1] != '.');
    }
    return end;
}

const char *plots_key_heading(const plots_point *point, size_t key) {
    const char *path = point->parameters[key].name;
    for (size_t other = 0; other < point->parameter_count; other++) {
        if (other != key &&
            strcmp(short_name(point->parameters[other].name), short_name(path)) == 0) {
            return path;
        }
    }
    return short_name(path);
}

plots_unit plots_unit_for(const char *stored_unit, double largest) {
    /* From large to small; the first whose threshold is reached is taken. */
    static const struct {
        const char *stored;
        double from;
        plots_unit unit;
    } units[] = {
        {"s", 864000, {"d", 86400}},      {"s", 72000, {"h", 3600}},
        {"s", 600, {"min", 60}},          {"s", 5, {"s", 1}},
        {"s", 1e-3, {"ms", 1e-3}},        {"s", 1e-6, {"µs", 1e-6}},
        {"s", 1e-9, {"ns", 1e-9}},        {"Hz", 1e5, {"kHz", 1e3}},
        {"bit/s", 1e10, {"Gbit/s", 1e9}}, {"bit/s", 1e6, {"Mbit/s", 1e6}},
        {"bit/s", 1e3, {"kbit/s", 1e3}},
    };
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++) {
        if (strcmp(units[i].stored, stored_unit) == 0 && largest >= units[i].from) {
            return units[i].unit;
        }
    }
    return (plots_unit){stored_unit, 1};
}
