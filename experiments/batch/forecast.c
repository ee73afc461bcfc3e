#include "experiments/batch/forecast.h"

#include <math.h>

/* Before this, a run's pace is mostly that of its set-up. */
#define SETTLING_S 0.3

typedef struct {
    double elapsed_s, runs;
} timing;

typedef struct {
    /* Runs that wait or are under way. */
    size_t open_runs;
    timing ended;
    /* The runs that have ended and those under way, as of the latest forecast. */
    timing seen;
    /* The follow-up work as it was last seen, or as it ended. */
    timing follow_up;
} point_record;

struct forecast {
    const batch_plan *plan;
    size_t worker_count;
    point_record points[];
};

forecast *forecast_create(base_arena *arena, const batch_plan *plan, size_t worker_count) {
    forecast *self =
        arena_alloc(arena, 1, sizeof *self + plan->point_count * sizeof self->points[0]);
    self->plan = plan;
    self->worker_count = worker_count;
    for (size_t i = 0; i < plan->run_count; i++) {
        self->points[plan->runs[i].point].open_runs++;
    }
    return self;
}

static void add_timing(timing *sum, const forecast_run *run) {
    if (run->share >= 1 || (run->share > 0 && run->elapsed_s >= SETTLING_S)) {
        sum->elapsed_s += run->elapsed_s;
        sum->runs += run->share;
    }
}

static void note_follow_up(forecast *self, const forecast_run *run, double share) {
    if (run->follow_up_share > 0) {
        self->points[run->point].follow_up = (timing){run->follow_up_s, share};
    }
}

/* A point whose follow-up work has not begun is taken to need what the others do on average. */
static double follow_ups_left_s(const forecast *self, double *longest_s) {
    double left_s = 0, cost_s = 0, begun = 0, waiting = 0;
    for (const point_record *one = self->points; one < self->points + self->plan->point_count;
         one++) {
        if (one->follow_up.runs > 0) {
            double whole_s = one->follow_up.elapsed_s / one->follow_up.runs;
            *longest_s = fmax(*longest_s, whole_s - one->follow_up.elapsed_s);
            left_s += whole_s - one->follow_up.elapsed_s;
            cost_s += whole_s;
            begun++;
        } else {
            waiting += one->open_runs > 0;
        }
    }
    return left_s + waiting * cost_s / fmax(begun, 1);
}

void forecast_end_run(forecast *self, const forecast_run *run) {
    self->points[run->point].open_runs--;
    add_timing(&self->points[run->point].ended, run);
    note_follow_up(self, run, 1);
}

/* Seconds per simulated second, with each timed point counting once. NAN if there is none. */
static double mean_pace(const forecast *self) {
    double cost_s = 0, simulated_s = 0;
    for (uint32_t point = 0; point < self->plan->point_count; point++) {
        const timing *seen = &self->points[point].seen;
        if (seen->runs > 0) {
            cost_s += seen->elapsed_s / seen->runs;
            simulated_s += self->plan->points[point].duration_s;
        }
    }
    return simulated_s > 0 ? cost_s / simulated_s : (double)NAN;
}

static double run_cost_s(const forecast *self, uint32_t point, double pace) {
    const timing *seen = &self->points[point].seen;
    return seen->runs > 0 ? seen->elapsed_s / seen->runs
                          : pace * self->plan->points[point].duration_s;
}

double forecast_left_s(forecast *self, const forecast_run *running, size_t running_count) {
    for (uint32_t point = 0; point < self->plan->point_count; point++) {
        self->points[point].seen = self->points[point].ended;
    }
    for (size_t i = 0; i < running_count; i++) {
        add_timing(&self->points[running[i].point].seen, &running[i]);
        note_follow_up(self, &running[i], running[i].follow_up_share);
    }
    double pace = mean_pace(self);
    if (isnan(pace)) {
        return pace;
    }
    double longest_s = 0, work_s = follow_ups_left_s(self, &longest_s);
    for (uint32_t point = 0; point < self->plan->point_count; point++) {
        work_s += (double)self->points[point].open_runs * run_cost_s(self, point, pace);
    }
    for (size_t i = 0; i < running_count; i++) {
        double cost_s = run_cost_s(self, running[i].point, pace);
        work_s -= running[i].share * cost_s;
        longest_s = fmax(longest_s, (1 - running[i].share) * cost_s);
    }
    /* One run cannot be shared among the workers. */
    return fmax(work_s / (double)self->worker_count, longest_s);
}
