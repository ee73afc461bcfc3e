/* The parts of a safety argument that are no results of runs, as plain values: the verdicts, the
 * network, and the residual error of the CRC. */
#pragma once

#include "results/tables/verdicts.h"

#include <stddef.h>

typedef struct {
    results_verdict row;
    /* Its figures with their units, rounded to the safe side. */
    const char *target, *estimate, *bound;
} plots_verdict;

typedef enum {
    PLOTS_NODE,
    PLOTS_SWITCH,
    PLOTS_ROUTER,
    PLOTS_ACCESS_POINT,
    PLOTS_DEVICE_KINDS
} plots_device_kind;

typedef struct {
    const char *name;
    plots_device_kind kind;
} plots_device;

typedef enum { PLOTS_CABLE, PLOTS_STANDBY, PLOTS_RADIO, PLOTS_LINK_KINDS } plots_link_kind;

typedef struct {
    /* Indices of devices. */
    uint32_t ends[2];
    plots_link_kind kind;
    /* A fault takes it down. */
    bool fails;
} plots_link;

typedef enum { PLOTS_CLIENT_SERVER, PLOTS_PUBSUB, PLOTS_VISIT, PLOTS_ROUTE_KINDS } plots_route_kind;

/* A connection, or one of a mobile connection's partners, between two different nodes. */
typedef struct {
    const char *name;
    uint32_t provider, consumer;
    plots_route_kind kind;
} plots_route;

/* The nodes are the first of the devices. Each has one link, and links join all devices. */
typedef struct {
    /* The first point that has it. */
    uint32_t point;
    plots_device *devices;
    uint32_t device_count, node_count;
    plots_link *links;
    size_t link_count;
    plots_route *routes;
    size_t route_count;
} plots_network;

/* The CRC at one length of SafetyData. */
typedef struct {
    uint32_t data_bytes, message_bytes;
    /* The first connection that has that length. */
    const char *example;
    /* 0 if it was not counted. */
    unsigned distance;
    /* The highest conditional residual error probability. */
    double worst;
} plots_residual;

typedef struct {
    /* By point. */
    plots_verdict *verdicts;
    size_t verdict_count;
    /* The first few that differ, and whether there are others. */
    plots_network *networks;
    size_t network_count;
    bool has_more_networks;
    /* By rising length; and what the standard claims for all of them. */
    plots_residual *residuals;
    size_t residual_count;
    double residual_bound;
    /* The shell command that repeats the study; NULL if there is none. */
    const char *command;
    /* Says why the verdicts could not be made; NULL if they could. */
    const char *verdict_failure;
} plots_argument;
