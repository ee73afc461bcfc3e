#include "plots/withdraw.h"

#include "files.h"

#include <unistd.h>

void plots_withdraw_report(const char *folder) {
    plots_pool pool = {0};
    unlink(plots_join(&pool, folder, "/", "report.html"));
    const char *plots = plots_join(&pool, folder, "/", "plots");
    const char *list = plots_join(&pool, plots, "/", ".drawn");
    results_error unused;
    if (access(list, F_OK) == 0 && plots_replace_files(&pool, plots, NULL, 0, &unused)) {
        unlink(list);
        rmdir(plots);
    }
    plots_pool_clear(&pool);
}
