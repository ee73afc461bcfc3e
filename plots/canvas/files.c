#include "plots/canvas/files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool plots_read_stream(base_arena *arena, FILE *file, plots_bytes *content) {
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0 || fseek(file, 0, SEEK_SET) != 0) {
        return false;
    }
    char *bytes = arena_alloc(arena, (size_t)facts.st_size + 1, 1);
    *content = (plots_bytes){bytes, fread(bytes, 1, (size_t)facts.st_size, file)};
    return !ferror(file);
}

bool plots_write_file(base_arena *arena, const char *path, plots_bytes content, base_error *error) {
    const char *draft = text_format(arena, "%s.%ld.part", path, (long)getpid());
    FILE *file = fopen(draft, "wbx");
    bool ok = file != NULL;
    if (ok) {
        ok = fwrite(content.bytes, 1, content.size_bytes, file) == content.size_bytes;
        ok = fclose(file) == 0 && ok && rename(draft, path) == 0;
    }
    if (!ok) {
        error_set(error, "%s: cannot write: %s", path, strerror(errno));
    }
    if (!ok && file != NULL) {
        unlink(draft);
    }
    return ok;
}

static bool is_our_kind_of_name(const char *name) {
    size_t stem = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");
    const char *end = name + stem;
    return stem > 0 &&
           (strcmp(end, ".png") == 0 || strcmp(end, ".svg") == 0 || strcmp(end, ".pdf") == 0);
}

/* Adds the names in the list at `path`, if there is one. */
static void read_list(base_arena *arena, const char *path, text_list *names) {
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        return;
    }
    char line[256];
    while (fgets(line, sizeof line, file) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        if (is_our_kind_of_name(line)) {
            text_list_intern(arena, names, line);
        }
    }
    fclose(file);
}

static bool write_list(base_arena *arena, const char *path, const char *const *names, size_t count,
                       base_error *error) {
    text_stream list;
    text_stream_open(&list);
    fputs("# sclsim drew these files, and replaces or removes them when it draws again.\n",
          list.file);
    for (size_t i = 0; i < count; i++) {
        fprintf(list.file, "%s\n", names[i]);
    }
    const char *text = text_stream_close(arena, &list);
    return plots_write_file(arena, path, (plots_bytes){text, strlen(text)}, error);
}

bool plots_replace_files(base_arena *arena, const char *folder, const plots_file *files,
                         size_t count, base_error *error) {
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return error_set(error, "%s: cannot make the folder: %s", folder, strerror(errno));
    }
    const char *list = text_join(arena, folder, "/", ".drawn");
    text_list names = {0};
    for (size_t i = 0; i < count; i++) {
        text_list_add(arena, &names, files[i].name);
    }
    read_list(arena, list, &names);
    /* Listing new and old first means that an interruption leaves no file of ours unlisted. */
    bool ok = write_list(arena, list, names.items, names.count, error);
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *path = text_join(arena, folder, "/", names.items[i]);
        if (i < count) {
            ok = plots_write_file(arena, path, files[i].content, error);
        } else if (unlink(path) != 0 && errno != ENOENT) {
            ok = error_set(error, "%s: cannot remove this old plot: %s", path, strerror(errno));
        }
    }
    return ok && write_list(arena, list, names.items, count, error);
}
