#include "plots/templates/network_layout.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>

enum { PIVOT_CAP = 120, ROUNDS = 80, LONGEST_ROW = 7, MARGIN_PX = 50, TALLEST_PX = 760 };

/* More devices than this do not fit side by side around an ellipse. */
enum { ELLIPSE_CAP = 75 };

/* A tree with more levels around its centre is a spine with branches, which circles would squeeze.
 */
enum { DEEPEST_TREE = 5 };

typedef struct {
    uint32_t *items;
    uint32_t count;
} vertex_list;

/* The switches, numbered from 0, and the links between them. */
typedef struct {
    base_arena *arena;
    uint32_t count;
    /* For each: the switches and the nodes that it has a link to. */
    vertex_list *neighbours, *nodes;
    /* Neighbours are about 1 apart. */
    plots_xy *places;
} backbone;

static void add_to(base_arena *arena, vertex_list *list, uint32_t vertex) {
    list->items = arena_grow(arena, list->items, list->count, sizeof vertex);
    list->items[list->count++] = vertex;
}

static backbone backbone_of(base_arena *arena, const plots_network *network) {
    uint32_t first = network->node_count;
    uint32_t count = network->device_count - first;
    backbone self = {arena, count, arena_alloc(arena, count, sizeof(vertex_list)),
                     arena_alloc(arena, count, sizeof(vertex_list)),
                     arena_alloc(arena, count, sizeof(plots_xy))};
    for (size_t i = 0; i < 2 * network->link_count; i++) {
        uint32_t from = network->links[i / 2].ends[i % 2];
        uint32_t to = network->links[i / 2].ends[1 - i % 2];
        if (from >= first && to >= first) {
            add_to(arena, &self.neighbours[from - first], to - first);
        } else if (from >= first) {
            add_to(arena, &self.nodes[from - first], to);
        }
    }
    return self;
}

/* Fills `hops` from `start`, and returns the switch that is furthest. */
static uint32_t count_hops(const backbone *self, uint32_t start, uint32_t *hops, uint32_t *queue) {
    for (uint32_t i = 0; i < self->count; i++) {
        hops[i] = self->count;
    }
    hops[start] = 0;
    queue[0] = start;
    uint32_t queued = 1;
    for (uint32_t next = 0; next < queued; next++) {
        const vertex_list *around = &self->neighbours[queue[next]];
        for (uint32_t i = 0; i < around->count; i++) {
            if (hops[around->items[i]] == self->count) {
                hops[around->items[i]] = hops[queue[next]] + 1;
                queue[queued++] = around->items[i];
            }
        }
    }
    return queue[queued - 1];
}

static plots_xy in_rows(uint32_t position, uint32_t count) {
    uint32_t length = (uint32_t)fmax(fmin(count, LONGEST_ROW), ceil(sqrt(1.6 * count)));
    uint32_t row = position / length;
    uint32_t column = position % length;
    return (plots_xy){row % 2 == 0 ? column : length - 1 - column, -1.2 * row};
}

static plots_xy on_ellipse(uint32_t position, uint32_t count) {
    double angle = M_PI - 2 * M_PI * (position + 0.5) / count;
    double radius = 0.5 / sin(M_PI / count);
    return (plots_xy){1.4 * radius * cos(angle), radius * sin(angle)};
}

/* False if the switches form neither a line nor a ring. */
static bool place_in_order(backbone *self) {
    uint32_t at = 0;
    bool is_ring = true;
    for (uint32_t i = self->count; i-- > 0;) {
        if (self->neighbours[i].count > 2) {
            return false;
        }
        if (self->neighbours[i].count < 2) {
            at = i;
            is_ring = false;
        }
    }
    for (uint32_t position = 0, before = at; position < self->count; position++) {
        self->places[at] = (is_ring && self->count > 2 && self->count <= ELLIPSE_CAP
                                ? on_ellipse
                                : in_rows)(position, self->count);
        const vertex_list *around = &self->neighbours[at];
        uint32_t next = around->count == 0
                            ? at
                            : around->items[around->items[0] == before ? around->count - 1 : 0];
        before = at;
        at = next;
    }
    return true;
}

typedef struct {
    plots_xy sum;
    double weight;
} pull;

/* One term of stress majorization: `at` would like to be `length` away from `other`. */
static void add_pull(pull *self, plots_xy at, plots_xy other, double length) {
    double distance = fmax(hypot(at.x - other.x, at.y - other.y), 1e-9);
    double weight = 1 / (length * length);
    self->sum.x += weight * (other.x + length * (at.x - other.x) / distance);
    self->sum.y += weight * (other.y + length * (at.y - other.y) / distance);
    self->weight += weight;
}

/* Only the hops to some pivots count, so that the work grows in step with the network. */
static void relax(backbone *self, const uint32_t *pivots, const uint32_t *hops,
                  uint32_t pivot_count) {
    for (uint32_t i = 0; i < self->count; i++) {
        pull total = {0};
        for (uint32_t p = 0; p < pivot_count; p++) {
            uint32_t length = hops[(size_t)p * self->count + i];
            if (length > 1) {
                add_pull(&total, self->places[i], self->places[pivots[p]], length);
            }
        }
        for (uint32_t n = 0; n < self->neighbours[i].count; n++) {
            add_pull(&total, self->places[i], self->places[self->neighbours[i].items[n]], 1);
        }
        self->places[i] = (plots_xy){total.sum.x / total.weight, total.sum.y / total.weight};
    }
}

/* Each pivot is the switch furthest from those before it. The first ones give the start. */
static void place_by_hops(backbone *self) {
    size_t count = self->count;
    uint32_t pivot_count = self->count < PIVOT_CAP ? self->count : PIVOT_CAP;
    uint32_t *pivots = arena_alloc(self->arena, pivot_count + 1, sizeof *pivots);
    uint32_t *hops = arena_alloc(self->arena, pivot_count * count, sizeof *hops);
    uint32_t *queue = arena_alloc(self->arena, count, sizeof *queue);
    uint32_t *nearest = arena_alloc(self->arena, count, sizeof *nearest);
    pivots[0] = count_hops(self, 0, hops, queue);
    for (uint32_t p = 0; p < pivot_count; p++) {
        uint32_t *from_pivot = &hops[p * count];
        count_hops(self, pivots[p], from_pivot, queue);
        for (uint32_t i = 0; i < count; i++) {
            nearest[i] = p == 0 || from_pivot[i] < nearest[i] ? from_pivot[i] : nearest[i];
            pivots[p + 1] = nearest[i] > nearest[pivots[p + 1]] ? i : pivots[p + 1];
        }
    }
    const uint32_t *third = &hops[(pivot_count > 2 ? 2 : 0) * count];
    for (uint32_t i = 0; i < count; i++) {
        /* The waves part switches that have the same hops. */
        self->places[i] = (plots_xy){0.5 * ((double)hops[i] - hops[count + i]) + 0.3 * cos(2.4 * i),
                                     0.5 * third[i] + 0.3 * sin(2.4 * i)};
    }
    for (int round = 0; round < ROUNDS; round++) {
        relax(self, pivots, hops, pivot_count);
    }
}

typedef struct {
    plots_xy low, high;
} extent;

static extent extent_of(const plots_xy *places, size_t count) {
    extent box = {places[0], places[0]};
    for (size_t i = 1; i < count; i++) {
        box.low = (plots_xy){fmin(box.low.x, places[i].x), fmin(box.low.y, places[i].y)};
        box.high = (plots_xy){fmax(box.high.x, places[i].x), fmax(box.high.y, places[i].y)};
    }
    return box;
}

static double direction(plots_xy from, plots_xy to) {
    return atan2(to.y - from.y, to.x - from.x);
}

static void turn(backbone *self, double angle) {
    for (uint32_t i = 0; i < self->count; i++) {
        plots_xy at = self->places[i];
        self->places[i] = (plots_xy){at.x * cos(angle) - at.y * sin(angle),
                                     at.x * sin(angle) + at.y * cos(angle)};
    }
}

/* Turns the links as near to level and upright as they go, with the long side across the page. */
static void straighten(backbone *self) {
    plots_xy sum = {0, 0};
    for (uint32_t i = 0; i < self->count; i++) {
        for (uint32_t n = 0; n < self->neighbours[i].count; n++) {
            double angle = direction(self->places[i], self->places[self->neighbours[i].items[n]]);
            sum = (plots_xy){sum.x + cos(4 * angle), sum.y + sin(4 * angle)};
        }
    }
    turn(self, -atan2(sum.y, sum.x) / 4);
    extent box = extent_of(self->places, self->count);
    if (box.high.y - box.low.y > box.high.x - box.low.x) {
        turn(self, M_PI / 2);
    }
}

static int rising(const void *left, const void *right) {
    return SORT_ORDER(*(const double *)left, *(const double *)right);
}

typedef struct {
    double start, width;
} sector;

/* The widest between a switch's links; of two alike, the one that faces up. */
static sector free_sector(const backbone *self, uint32_t index) {
    const vertex_list *around = &self->neighbours[index];
    double *angles = arena_alloc(self->arena, around->count + 1, sizeof *angles);
    for (uint32_t i = 0; i < around->count; i++) {
        angles[i] = direction(self->places[index], self->places[around->items[i]]);
    }
    qsort(angles, around->count, sizeof *angles, rising);
    angles[around->count] = angles[0] + 2 * M_PI;
    sector best = {0};
    double best_merit = -1;
    for (uint32_t i = 0; i < around->count; i++) {
        sector next = {angles[i], angles[i + 1] - angles[i]};
        double middle = next.start + next.width / 2;
        double merit = next.width + 0.1 * sin(middle);
        if (merit > best_merit) {
            best = next;
            best_merit = merit;
        }
    }
    return best;
}

/* Each is next to the one before it, and as far from the turn within. */
static plots_xy on_spiral(uint32_t position) {
    double angle = 2 * sqrt(M_PI * (position + 4.0));
    return (plots_xy){1.2 * angle * cos(angle), angle * sin(angle)};
}

static void place_nodes(const backbone *self, uint32_t index, plots_xy *places) {
    const vertex_list *nodes = &self->nodes[index];
    bool is_alone = self->neighbours[index].count == 0;
    sector room = is_alone ? (sector){M_PI, 2 * M_PI} : free_sector(self, index);
    double radius = fmin(0.5, 0.36 + 0.03 * nodes->count);
    for (uint32_t i = 0; i < nodes->count; i++) {
        if (is_alone && nodes->count > ELLIPSE_CAP) {
            places[nodes->items[i]] = on_spiral(i);
            continue;
        }
        double share = is_alone ? (double)i / nodes->count : (i + 1.0) / (nodes->count + 1);
        double angle = room.start + room.width * (1 - share);
        places[nodes->items[i]] =
            (plots_xy){self->places[index].x + (is_alone ? 1.4 : 1) * radius * cos(angle),
                       self->places[index].y + radius * sin(angle)};
    }
}

/* Orders `queue` from the switch with the fewest hops to all others, and returns the most. */
static uint32_t count_hops_from_centre(const backbone *self, uint32_t *hops, uint32_t *queue) {
    uint32_t at = count_hops(self, count_hops(self, 0, hops, queue), hops, queue);
    for (uint32_t half = hops[at] / 2; hops[at] > half;) {
        const uint32_t *next = self->neighbours[at].items;
        while (hops[*next] >= hops[at]) {
            next++;
        }
        at = *next;
    }
    return hops[count_hops(self, at, hops, queue)];
}

/* Takes `width` from the start of `rest`. */
static sector cut_off(sector *rest, double width) {
    rest->start += width;
    return (sector){rest->start - width, width};
}

static plots_xy amid(sector room, double radius) {
    double angle = M_PI - room.start - room.width / 2;
    return (plots_xy){radius * cos(angle), radius * sin(angle)};
}

/* A circle for each level. Each subtree has a sector by its number of devices, so no links cross.
 * False if the switches form no tree, or a deep one. */
static bool place_as_tree(backbone *self, plots_xy *node_places) {
    uint32_t *hops = arena_alloc(self->arena, self->count, sizeof *hops);
    uint32_t *order = arena_alloc(self->arena, self->count, sizeof *order);
    uint32_t depth = count_hops_from_centre(self, hops, order);
    size_t link_ends = 0;
    bool is_connected = true;
    for (uint32_t i = 0; i < self->count; i++) {
        link_ends += self->neighbours[i].count;
        is_connected &= hops[i] <= depth;
    }
    if (!is_connected || link_ends != 2 * ((size_t)self->count - 1) || depth > DEEPEST_TREE) {
        return false;
    }
    double *sizes = arena_alloc(self->arena, self->count, sizeof *sizes);
    for (uint32_t i = self->count; i-- > 0;) {
        const vertex_list *around = &self->neighbours[order[i]];
        /* A switch itself counts as the gap to the next subtree. Its parent is still 0. */
        sizes[order[i]] = self->nodes[order[i]].count + (i > 0 ? 1 : 0);
        for (uint32_t n = 0; n < around->count; n++) {
            sizes[order[i]] += sizes[around->items[n]];
        }
    }
    double step = 2 * M_PI / sizes[order[0]];
    sector *rooms = arena_alloc(self->arena, self->count, sizeof *rooms);
    for (uint32_t i = 0; i < self->count; i++) {
        uint32_t at = order[i];
        self->places[at] = amid(rooms[at], hops[at]);
        cut_off(&rooms[at], step / 2);
        for (uint32_t n = 0; n < self->nodes[at].count; n++) {
            node_places[self->nodes[at].items[n]] = amid(cut_off(&rooms[at], step), hops[at] + 0.5);
        }
        for (uint32_t n = 0; n < self->neighbours[at].count; n++) {
            uint32_t child = self->neighbours[at].items[n];
            if (hops[child] > hops[at]) {
                rooms[child] = cut_off(&rooms[at], step * sizes[child]);
            }
        }
    }
    return true;
}

/* A few devices are not spread over the whole page. */
static plots_layout fit(plots_xy *places, uint32_t count, double width_px) {
    extent box = extent_of(places, count);
    plots_xy size = {fmax(box.high.x - box.low.x, 1e-6), fmax(box.high.y - box.low.y, 1e-6)};
    double room_px = fmin(width_px - 3 * MARGIN_PX, 330 + 40.0 * count);
    double scale = fmin(room_px / size.x, fmin(room_px, TALLEST_PX) / size.y);
    plots_layout layout = {places, scale * size.y + 2 * MARGIN_PX + (size.y < 0.01 ? 60 : 0)};
    for (uint32_t i = 0; i < count; i++) {
        places[i] =
            (plots_xy){width_px / 2 + scale * (places[i].x - box.low.x - size.x / 2),
                       layout.height_px / 2 + scale * (places[i].y - box.low.y - size.y / 2)};
    }
    return layout;
}

plots_layout plots_lay_out(base_arena *arena, const plots_network *network, double width_px) {
    plots_xy *places = arena_alloc(arena, network->device_count, sizeof *places);
    for (uint32_t i = 0; i < network->node_count; i++) {
        /* Where they stay if there is no switch. */
        places[i].x = i;
    }
    backbone switches = backbone_of(arena, network);
    bool is_in_order = place_in_order(&switches);
    bool is_tree = !is_in_order && place_as_tree(&switches, places);
    if (!is_in_order && !is_tree) {
        place_by_hops(&switches);
        straighten(&switches);
    }
    for (uint32_t i = 0; i < switches.count; i++) {
        places[network->node_count + i] = switches.places[i];
        if (!is_tree) {
            place_nodes(&switches, i, places);
        }
    }
    return fit(places, network->device_count, width_px);
}
