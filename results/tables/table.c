#include "results/tables/table.h"

#define TABLE(name) extern const results_table name;
#include "results/tables/tables.def"
#undef TABLE

const results_table *const results_tables[] = {
#define TABLE(name) &(name),
#include "results/tables/tables.def"
#undef TABLE
    NULL};

int results_table_index(const results_table *table) {
    for (int index = 0; results_tables[index] != NULL; index++) {
        if (results_tables[index] == table) {
            return index;
        }
    }
    return -1;
}
