/* The network with its safety connections. The axes are in pixels. */
#include "plots/canvas/text_width.h"
#include "plots/charts/charts.h"
#include "plots/templates/network_layout.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* With more devices than this, marks are small and have no names. */
    NAMED_DEVICE_CAP = 150,
    /* Up to the first number, all arrows are drawn; with more, only the few worst. */
    ARROW_CAP = 60,
    WORST_ARROWS = 12,
    NAMED_ARROW_CAP = 24,
    LINE_PATCH_PX = 4,
    ARC_STEPS = 16,
    NAME_WIDTH_PX = 150,
};

typedef struct {
    const char *label;
    plots_style style;
} look;

static const look device_looks[PLOTS_DEVICE_KINDS] = {
    {"Node", {.colour = COLOUR_BLACK, .mark = MARK_CIRCLE}},
    {"Switch", {.colour = 0x808080, .mark = MARK_SQUARE}},
    {"Router", {.colour = COLOUR_PURPLE, .mark = MARK_DIAMOND}},
    {"Access point", {.colour = COLOUR_SKY, .mark = MARK_TRIANGLE}}};

static const look link_looks[PLOTS_LINK_KINDS] = {
    {"Link", {.colour = 0x808080, .line = LINE_SOLID}},
    {"Standby link", {.colour = COLOUR_ORANGE, .line = LINE_DASHED}},
    {"Wi-Fi", {.colour = COLOUR_SKY, .line = LINE_DOTTED}}};

static const look route_looks[PLOTS_ROUTE_KINDS] = {
    {"Client/Server connection", {.colour = COLOUR_BLUE, .line = LINE_SOLID}},
    {"PubSub connection", {.colour = COLOUR_GREEN, .line = LINE_LONG_DASH}},
    {"Visit to a partner", {.colour = COLOUR_PURPLE, .line = LINE_DASH_DOT}}};

static const look failure_look = {"Link that is taken down",
                                  {.colour = COLOUR_VERMILLION, .mark = MARK_CROSS}};

/* What a name must not cover. */
typedef struct {
    plots_xy centre, half_px;
} patch;

typedef struct {
    plots_figure *figure;
    const plots_network *network;
    const plots_xy *places;
    bool is_crowded;
    patch *taken;
    size_t taken_count, names_left_out;
} drawing;

static void take_patch(drawing *self, patch area) {
    self->taken = arena_grow(self->figure->arena, self->taken, self->taken_count, sizeof area);
    self->taken[self->taken_count++] = area;
}

static bool is_free(const drawing *self, patch area) {
    bool free = area.centre.x - area.half_px.x > -20 &&
                area.centre.x + area.half_px.x < self->figure->x.high + 20;
    for (size_t i = 0; free && i < self->taken_count; i++) {
        const patch *other = &self->taken[i];
        free = fabs(other->centre.x - area.centre.x) >= other->half_px.x + area.half_px.x ||
               fabs(other->centre.y - area.centre.y) >= other->half_px.y + area.half_px.y;
    }
    return free;
}

static void take_line(drawing *self, plots_xy from, plots_xy to) {
    int steps = 1 + (int)(hypot(to.x - from.x, to.y - from.y) / LINE_PATCH_PX);
    for (int i = 0; i < steps; i++) {
        take_patch(self, (patch){{from.x + (to.x - from.x) * i / steps,
                                  from.y + (to.y - from.y) * i / steps},
                                 {1, 1}});
    }
}

/* Beside `at`, as near to the direction `angle` as there is room. False if there is none. */
static bool write_name(drawing *self, const char *name, plots_xy at, double angle,
                       plots_font font) {
    base_arena *arena = self->figure->arena;
    name = plots_text_shorten(arena, text_line(arena, name), font.size_px, NAME_WIDTH_PX);
    plots_xy half_px = {plots_text_width_px(name, font.size_px) / 2, font.size_px / 2.0 + 1};
    for (int i = 0; i < 8; i++) {
        int eighths = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
        double turned = (round(angle / M_PI_4) + eighths) * M_PI_4;
        patch area = {{at.x + round(cos(turned)) * (half_px.x + 8),
                       at.y + round(sin(turned)) * (half_px.y + 8)},
                      half_px};
        if (is_free(self, area)) {
            take_patch(self, area);
            plots_figure_text(self->figure, area.centre, name, font);
            return true;
        }
    }
    return false;
}

static void draw_links(drawing *self, plots_link_kind kind) {
    const plots_network *network = self->network;
    plots_xy *strokes = arena_alloc(self->figure->arena, 3 * network->link_count, sizeof *strokes);
    size_t count = 0;
    for (size_t i = 0; i < network->link_count; i++) {
        const plots_link *link = &network->links[i];
        if (link->kind != kind) {
            continue;
        }
        plots_xy from = strokes[count++] = self->places[link->ends[0]];
        plots_xy to = strokes[count++] = self->places[link->ends[1]];
        strokes[count++] = (plots_xy){NAN, NAN};
        if (link->fails) {
            plots_xy middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
            plots_figure_mark(self->figure, middle, failure_look.style);
            plots_figure_legend(self->figure, failure_look.label, failure_look.style);
        }
    }
    plots_style style = link_looks[kind].style;
    if (self->is_crowded && kind == PLOTS_CABLE) {
        /* So many would hide all else. */
        style = (plots_style){.colour = 0xD0D0D0, .line = LINE_SOLID, .thin = true};
    }
    if (count > 0) {
        plots_figure_curve(self->figure, strokes, count, style);
        plots_figure_legend(self->figure, link_looks[kind].label, style);
    }
}

static void draw_devices(drawing *self, plots_device_kind kind) {
    const plots_network *network = self->network;
    plots_xy *dots = arena_alloc(self->figure->arena, network->device_count, sizeof *dots);
    size_t count = 0;
    for (uint32_t i = 0; i < network->device_count; i++) {
        if (network->devices[i].kind == kind) {
            dots[count++] = self->places[i];
            take_patch(self, (patch){self->places[i], {6, 6}});
        }
    }
    if (count > 0) {
        double scale = count > NAMED_DEVICE_CAP ? 0.45 : self->is_crowded ? 0.9 : 1.3;
        plots_figure_dots(self->figure, dots, count, device_looks[kind].style, scale);
        plots_figure_legend(self->figure, device_looks[kind].label, device_looks[kind].style);
    }
}

/* A switch of a line or a ring is named after its node, so its name need not be drawn. */
static bool is_named_after(const plots_device *device, const plots_device *node) {
    size_t length = strlen(node->name);
    return strncmp(device->name, node->name, length) == 0 &&
           strcmp(device->name + length, "-switch") == 0;
}

/* A name points away from its device's links. */
static void name_devices(drawing *self) {
    const plots_network *network = self->network;
    plots_xy *away = arena_alloc(self->figure->arena, network->device_count, sizeof *away);
    bool *implied = arena_alloc(self->figure->arena, network->device_count, sizeof *implied);
    for (size_t i = 0; i < 2 * network->link_count; i++) {
        uint32_t own = network->links[i / 2].ends[i % 2];
        uint32_t other = network->links[i / 2].ends[1 - i % 2];
        double angle = atan2(self->places[own].y - self->places[other].y,
                             self->places[own].x - self->places[other].x);
        away[own] = (plots_xy){away[own].x + cos(angle), away[own].y + sin(angle)};
        implied[own] |= is_named_after(&network->devices[own], &network->devices[other]);
    }
    for (uint32_t i = 0; i < network->device_count; i++) {
        bool is_node = i < network->node_count;
        plots_font font = {is_node && network->node_count <= 16 ? FONT_TICK_PX : FONT_SMALL_PX,
                           is_node ? COLOUR_BLACK : COLOUR_GREY, ALIGN_CENTRE, false};
        double angle = hypot(away[i].x, away[i].y) < 0.1 ? -M_PI_4 : atan2(away[i].y, away[i].x);
        if (!implied[i] &&
            !write_name(self, network->devices[i].name, self->places[i], angle, font)) {
            self->names_left_out++;
        }
    }
}

/* Routes of one kind between the same two nodes share an arrow. */
typedef struct {
    const plots_route *route;
    size_t count;
    /* Its connection's place among the summary's, which are worst first. */
    size_t rank;
} arrow;

static int by_name(const void *left, const void *right) {
    return strcmp(((const arrow *)left)->route->name, ((const arrow *)right)->route->name);
}

static int by_rank(const void *left, const void *right) {
    const arrow *a = left;
    const arrow *b = right;
    return a->rank != b->rank ? SORT_ORDER(a->rank, b->rank) : SORT_ORDER(a->route, b->route);
}

static arrow *rank_routes(base_arena *arena, const plots_summary *summary,
                          const plots_network *network) {
    const plots_group *group = &summary->connections;
    plots_route *named = arena_alloc(arena, group->count, sizeof *named);
    arrow *ranks = arena_alloc(arena, group->count, sizeof *ranks);
    for (size_t i = 0; i < group->count; i++) {
        named[i].name = group->names[i];
        ranks[i] = (arrow){.route = &named[i], .rank = i};
    }
    qsort(ranks, group->count, sizeof *ranks, by_name);
    arrow *arrows = arena_alloc(arena, network->route_count, sizeof *arrows);
    for (size_t i = 0; i < network->route_count; i++) {
        arrows[i] = (arrow){.route = &network->routes[i], .count = 1};
        const arrow *found = bsearch(&arrows[i], ranks, group->count, sizeof *ranks, by_name);
        arrows[i].rank = found != NULL ? found->rank : 0;
    }
    qsort(arrows, network->route_count, sizeof *arrows, by_rank);
    return arrows;
}

/* Moves the different ones to the front, and returns how many are to be drawn. */
static size_t join_alike(const drawing *self, arrow *arrows) {
    size_t count = 0;
    bool is_cut = false;
    for (size_t i = 0; i < self->network->route_count; i++) {
        const plots_route *route = arrows[i].route;
        size_t at = 0;
        while (at < count && (arrows[at].route->provider != route->provider ||
                              arrows[at].route->consumer != route->consumer ||
                              arrows[at].route->kind != route->kind)) {
            at++;
        }
        if (at < count) {
            arrows[at].count += strcmp(arrows[at].route->name, route->name) != 0 ? 1U : 0U;
        } else if (count < ARROW_CAP) {
            arrows[count++] = arrows[i];
        } else {
            is_cut = true;
        }
    }
    if (is_cut) {
        plots_figure_note(self->figure, "Only the %d arrows with the worst results are drawn.",
                          WORST_ARROWS);
    }
    return is_cut ? WORST_ARROWS : count;
}

/* It bends to the left, so that the two of a pair do not cover each other. */
static plots_xy along(const drawing *self, const plots_route *route, double share) {
    plots_xy from = self->places[route->provider];
    plots_xy to = self->places[route->consumer];
    plots_xy span = {to.x - from.x, to.y - from.y};
    double length_px = fmax(1, hypot(span.x, span.y));
    double bend_px = fmin(0.2 * length_px, 30) * (1 + 0.3 * (int)route->kind);
    double aside = 4 * share * (1 - share) * bend_px / length_px;
    return (plots_xy){from.x + share * span.x - aside * span.y,
                      from.y + share * span.y + aside * span.x};
}

static void draw_arrow(drawing *self, const plots_route *route) {
    plots_xy arc[ARC_STEPS + 1];
    for (int i = 0; i <= ARC_STEPS; i++) {
        arc[i] = along(self, route, (double)i / ARC_STEPS);
    }
    const look *how = &route_looks[route->kind];
    plots_style style = how->style;
    style.thin = !self->is_crowded;
    plots_figure_curve(self->figure, arc, ARC_STEPS + 1, style);
    plots_figure_legend(self->figure, how->label, style);
    if (self->is_crowded) {
        /* Between neighbours, an arrow alone is too short to be seen. */
        plots_figure_dots(self->figure, &arc[ARC_STEPS], 1,
                          (plots_style){.colour = style.colour, .mark = MARK_CIRCLE}, 2);
    }
    double length_px = hypot(arc[ARC_STEPS].x - arc[0].x, arc[ARC_STEPS].y - arc[0].y);
    double share = fmax(0.6, 1 - 12 / fmax(1, length_px));
    plots_xy tip = along(self, route, share);
    plots_xy before = along(self, route, share - 0.02);
    double back = atan2(before.y - tip.y, before.x - tip.x);
    double size_px = fmin(10, length_px / 4);
    plots_xy head[] = {{tip.x + size_px * cos(back - 0.4), tip.y + size_px * sin(back - 0.4)},
                       tip,
                       {tip.x + size_px * cos(back + 0.4), tip.y + size_px * sin(back + 0.4)}};
    plots_figure_curve(self->figure, head, 3, (plots_style){.colour = how->style.colour});
}

static const char *name_of(const drawing *self, const arrow *which) {
    return which->count == 1
               ? which->route->name
               : text_format(self->figure->arena, "%s +%zu", which->route->name, which->count - 1);
}

/* As near to its middle as there is room. */
static bool name_arrow(drawing *self, const arrow *which) {
    static const double shares[] = {0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8};
    const plots_route *route = which->route;
    plots_xy from = self->places[route->provider];
    plots_xy to = self->places[route->consumer];
    plots_font font = {FONT_SMALL_PX, route_looks[route->kind].style.colour, ALIGN_CENTRE, false};
    bool is_named = false;
    for (size_t i = 0; !is_named && i < sizeof shares / sizeof shares[0]; i++) {
        is_named = write_name(self, name_of(self, which), along(self, route, shares[i]),
                              atan2(to.y - from.y, to.x - from.x) + M_PI_2, font);
    }
    return is_named;
}

/* No name crosses a line. A mobile connection is named at one of its arrows. */
static void name_arrows(drawing *self, const arrow *arrows, size_t count) {
    for (size_t i = 0; i < self->network->link_count; i++) {
        const uint32_t *ends = self->network->links[i].ends;
        take_line(self, self->places[ends[0]], self->places[ends[1]]);
    }
    for (size_t i = 0; i < count; i++) {
        for (int step = 0; step < ARC_STEPS; step++) {
            take_line(self, along(self, arrows[i].route, (double)step / ARC_STEPS),
                      along(self, arrows[i].route, (step + 1.0) / ARC_STEPS));
        }
    }
    bool is_named = false;
    for (size_t i = 0; i < count; i++) {
        is_named = is_named || name_arrow(self, &arrows[i]);
        if (i + 1 == count || strcmp(arrows[i + 1].route->name, arrows[i].route->name) != 0) {
            self->names_left_out += is_named ? 0U : 1U;
            is_named = false;
        }
    }
}

static void list_arrows(const drawing *self, const arrow *arrows, size_t count) {
    const char *names = "";
    for (size_t i = 0; i < count; i++) {
        names = text_join(self->figure->arena, names, ", ", name_of(self, &arrows[i]));
    }
    plots_figure_note(self->figure, "The arrows, worst first: %s.",
                      text_line(self->figure->arena, names));
}

static void draw_network(drawing *self, const plots_summary *summary) {
    for (plots_link_kind kind = 0; kind < PLOTS_LINK_KINDS; kind++) {
        draw_links(self, kind);
    }
    arrow *arrows = rank_routes(self->figure->arena, summary, self->network);
    size_t count = join_alike(self, arrows);
    for (size_t i = 0; i < count; i++) {
        draw_arrow(self, arrows[i].route);
    }
    for (plots_device_kind kind = 0; kind < PLOTS_DEVICE_KINDS; kind++) {
        draw_devices(self, kind);
    }
    if (!self->is_crowded) {
        name_devices(self);
    }
    bool names_arrows = !self->is_crowded && count <= NAMED_ARROW_CAP;
    if (names_arrows) {
        name_arrows(self, arrows, count);
    } else if (count > 0 && count <= NAMED_ARROW_CAP) {
        list_arrows(self, arrows, count);
    }
    if (!names_arrows || self->names_left_out > 0) {
        plots_figure_note(self->figure, "Names are left out where there is no room.");
    }
}

static void add_plot(plots_gallery *gallery, size_t index) {
    base_arena *arena = gallery->arena;
    const plots_summary *summary = gallery->summary;
    const plots_argument *argument = &summary->argument;
    const plots_network *network = &argument->networks[index];
    plots_figure figure = plots_study_figure(gallery, "The network and its connections");
    if (argument->network_count > 1) {
        figure.subtitle = text_join(arena, figure.subtitle, " · ",
                                    plots_point_label(arena, &summary->points[network->point]));
    }
    double width_px = PAGE_TEXT_PX - 20;
    plots_layout layout = plots_lay_out(arena, network, width_px);
    figure.bare = true;
    figure.x = (plots_axis){.title = "", .high = width_px};
    figure.y = (plots_axis){.title = "", .high = layout.height_px};
    figure.panel_height_px = layout.height_px;
    plots_figure_note(&figure,
                      "Nodes: %u. Switches, routers and access points: %u. Links: %zu. An arrow "
                      "leads from provider to consumer; its frames follow the links.",
                      network->node_count, network->device_count - network->node_count,
                      network->link_count);
    plots_figure_begin(&figure);
    draw_network(&(drawing){.figure = &figure,
                            .network = network,
                            .places = layout.places,
                            .is_crowded = network->device_count > NAMED_DEVICE_CAP},
                 summary);
    if (argument->has_more_networks) {
        plots_figure_note(&figure, "The sweep has further networks, which are not drawn.");
    }
    figure.caption = "The plant as it was simulated, not to scale.";
    plots_gallery_add_nth(gallery, &figure, "topology", index + 1, argument->network_count);
}

void plots_add_topologies(plots_gallery *gallery) {
    for (size_t i = 0; i < gallery->summary->argument.network_count; i++) {
        add_plot(gallery, i);
    }
}
