/* Splits a run over one window of its time, and weighs the trips of one connection there. */
#pragma once

#include "experiments/splitting/population.h"
#include "models/plant/plant.h"

/* What all windows use, one after the other. It owns none of the pointers. */
typedef struct {
    sim *run;
    const plant *models;
    sim_biasing *biasing;
    population copies;
    sim_random random;
} window_tools;

typedef struct {
    uint32_t connection;
    int64_t timeout_ns;
    /* From the start of a watchdog to its request. */
    int64_t request_after_ns;
    /* The width of a level of the watchdog, and how often the copies are renewed. */
    int64_t level_ns, step_ns;
    /* Trips count between these two. The time before is the lead: a warm-up in which the copies
     * spread over the levels. */
    int64_t from_ns, end_ns;
    uint32_t copies_per_level;
    double least_weight;
    /* The window adds its trips to `paths`, divided by the `chance` with which it was chosen. */
    trip_paths *paths;
    double chance;
} window_plan;

typedef struct {
    /* Its expectation is that of the plain run's trips, given the state at the start. */
    double trips;
    /* A shorter branch counts as a level long, since saving it is most of its cost. */
    double simulated_s;
    /* The longest backlogs that any copy had within the lead, and at all. */
    int64_t lead_backlog_ns[BACKLOGS], backlog_ns[BACKLOGS];
    /* By how many factors of e a typical step changes the chance of a long backlog. */
    double steepness;
    /* The weight of the copy with the longest backlog; 0 if none had any. */
    double longest_backlog_weight;
    /* The part of the trips that followed a backlog near the longest. */
    double queueing_trips;
} window_result;

/* The end of the next span of that length. It is just before a round time, where scans often are:
 * the fate of a frame that has just been sent is drawn already, and no level would show it. */
int64_t window_boundary_after_ns(int64_t now_ns, int64_t length_ns);

/* Whether the memory holds enough copies of this run for splitting. */
bool window_has_room(const sim *run);

/* Starts from the run as it is, and leaves it as some branch. */
void window_split(window_tools *tools, const window_plan *plan, window_result *result);
