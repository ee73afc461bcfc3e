#include "plots/report/withdraw.h"

#include "plots/canvas/files.h"

#include <unistd.h>

void plots_withdraw_report(const char *folder) {
    base_arena arena = {0};
    unlink(text_join(&arena, folder, "/", "report.html"));
    const char *plots = text_join(&arena, folder, "/", "plots");
    const char *list = text_join(&arena, plots, "/", ".drawn");
    base_error unused;
    if (access(list, F_OK) == 0 && plots_replace_files(&arena, plots, NULL, 0, &unused)) {
        unlink(list);
        rmdir(plots);
    }
    arena_clear(&arena);
}
