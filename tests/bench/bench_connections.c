/* What an exchange costs on fast with 1,000 connections, against 100. The connections and PLCs are
 * the testbed's. */
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A run's connections times its seconds, so that both plants make as many exchanges. */
enum { CONNECTION_SECONDS = 60000, ROUNDS = 3 };

static scenario *load_plant(unsigned connections, unsigned plc_pairs) {
    char path[] = "bench-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    workload_require(file != NULL, "cannot write a scenario");
    fprintf(file, "engine: fast\nduration: %us\nnodes:\n", CONNECTION_SECONDS / connections);
    for (unsigned i = 0; i < plc_pairs; i++) {
        fprintf(file, "  saw%u: {server: {stack_delay: {exponential: 3.5ms}}}\n  panel%u: {}\n", i,
                i);
    }
    fputs("connections:\n", file);
    for (unsigned i = 0; i < connections; i++) {
        fprintf(file,
                "  estop%u: {provider: saw%u, consumer: panel%u, timeout: 100ms,"
                " operator_ack_necessary: false}\n",
                i, i % plc_pairs, i % plc_pairs);
    }
    workload_require(fclose(file) == 0, "cannot write a scenario");
    scenario *loaded = workload_load(path, WORDS("name=plant"));
    unlink(path);
    return loaded;
}

int main(void) {
    enum { SMALL, MORE_PLCS, SAME_PLCS, PLANTS };
    scenario *plants[PLANTS] = {load_plant(100, 10), load_plant(1000, 100), load_plant(1000, 10)};
    workload_cost costs[PLANTS] = {0};
    for (uint32_t round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < PLANTS; i++) {
            workload_run_first(plants[i], round, &costs[i]);
        }
    }
    double small_ns = workload_exchange_ns(&costs[SMALL]);
    printf("\nCPU time per exchange on fast, over the %.0f ns with 100 connections on 20 PLCs\n",
           small_ns);
    workload_print_row("1,000 connections on 200 PLCs",
                       workload_exchange_ns(&costs[MORE_PLCS]) / small_ns, WORKLOAD_AT_MOST, 2,
                       "x");
    workload_print_row("1,000 connections on 20 PLCs",
                       workload_exchange_ns(&costs[SAME_PLCS]) / small_ns, WORKLOAD_AT_MOST, 2,
                       "x");
    for (size_t i = 0; i < PLANTS; i++) {
        scenario_free(plants[i]);
    }
    return EXIT_SUCCESS;
}
