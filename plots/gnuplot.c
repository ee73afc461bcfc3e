#include "gnuplot.h"

#include "text.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

/* The scales make a font size or a line width mean the same pixels in each. PNG has twice the
 * pixels, for print. */
static const struct {
    const char *extension, *terminal, *options;
    /* The size of a pixel, in the terminal's unit. */
    double zoom;
    /* What the two terminals draw differently. Pointed marks look smaller than round ones. */
    const char *variables;
} formats[] = {
    [IMAGE_PNG] = {"png", "pngcairo", "fontscale 1.5 linewidth 2 dashlength 2", 2,
                   "round_size = 2.5; pointed_size = 3.4; tick_lift = 0.1"},
    [IMAGE_SVG] = {"svg", "svg", "dynamic dashlength 1", 1,
                   "round_size = 0.9; pointed_size = 0.95; tick_lift = 0.35"},
    [IMAGE_PDF] = {"pdf", "pdfcairo", "fontscale 0.5625 linewidth 1 dashlength 1.6", 1.0 / 96,
                   "round_size = 0.95; pointed_size = 1.3; tick_lift = 0.1"},
};

const char *plots_image_extension(plots_image_format format) {
    return formats[format].extension;
}

enum { SCRIPT, IMAGE, MESSAGES, STREAMS };

static void write_script(FILE *script, const plots_picture *picture, plots_image_format format) {
    double zoom = formats[format].zoom;
    fprintf(script,
            "set encoding utf8\n"
            "set terminal %s size %g,%g noenhanced font \"sans-serif,%d\" background \"white\" %s\n"
            "width_px = %d.0\nheight_px = %d.0\n%s\n%s",
            formats[format].terminal, PAGE_WIDTH_PX * zoom, picture->height_px * zoom, FONT_TICK_PX,
            formats[format].options, PAGE_WIDTH_PX, picture->height_px, formats[format].variables,
            picture->script);
}

/* Returns 0 or the number of the error. */
static int run(FILE *const *streams, int *status) {
    /* Named as a file, the script ends at its first error; as plain input it would go on. */
    char program[] = "gnuplot";
    char no_init_file[] = "--default-settings";
    char script[] = "/dev/stdin";
    char *const arguments[] = {program, no_init_file, script, NULL};
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure != 0) {
        return failure;
    }
    for (int i = 0; failure == 0 && i < STREAMS; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    }
    pid_t child = 0;
    if (failure == 0) {
        failure = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    while (failure == 0 && waitpid(child, status, 0) < 0) {
        failure = errno == EINTR ? 0 : errno;
    }
    return failure;
}

static bool explain(plots_pool *pool, const plots_picture *picture, int status, FILE *messages,
                    results_error *error) {
    plots_bytes said = {"", 0};
    plots_read_stream(pool, messages, &said);
    /* The cause comes last, after an echo of the command. */
    const char *end = said.bytes + (said.size_bytes > 400 ? said.size_bytes - 400 : 0);
    const char *caret = strrchr(end, '^');
    end = caret != NULL ? caret + 1 : end;
    const char *how = WIFSIGNALED(status) ? plots_printf(pool, "signal %d", WTERMSIG(status))
                      : status != 0 ? plots_printf(pool, "exit status %d", WEXITSTATUS(status))
                                    : "no image";
    const char *cause = plots_text_line(pool, end + strspn(end, " \n"));
    int length = (int)strlen(cause);
    while (length > 0 && cause[length - 1] == ' ') {
        length--;
    }
    return plots_fail(error, "gnuplot failed to draw %s (%s)%s%.*s", picture->name, how,
                      length == 0 ? "" : ": ", length, cause);
}

static bool render(plots_pool *pool, const plots_picture *picture, plots_image_format format,
                   FILE *const *streams, plots_bytes *image, results_error *error) {
    write_script(streams[SCRIPT], picture, format);
    if (fseek(streams[SCRIPT], 0, SEEK_SET) != 0 || ferror(streams[SCRIPT])) {
        return plots_fail(error, "cannot write a temporary file for gnuplot: %s", strerror(errno));
    }
    int status = 0;
    int failure = run(streams, &status);
    if (failure != 0) {
        return plots_fail(error,
                          "cannot run gnuplot: %s; install it (on Debian, the package gnuplot-nox)",
                          strerror(failure));
    }
    if (status != 0 || !plots_read_stream(pool, streams[IMAGE], image) || image->size_bytes == 0) {
        return explain(pool, picture, status, streams[MESSAGES], error);
    }
    return true;
}

bool plots_gnuplot_render(plots_pool *pool, const plots_picture *picture, plots_image_format format,
                          plots_bytes *image, results_error *error) {
    FILE *streams[STREAMS];
    int opened = 0;
    while (opened < STREAMS && (streams[opened] = tmpfile()) != NULL) {
        opened++;
    }
    bool ok = opened == STREAMS ? render(pool, picture, format, streams, image, error)
                                : plots_fail(error, "cannot make a temporary file for gnuplot: %s",
                                             strerror(errno));
    while (opened > 0) {
        fclose(streams[--opened]);
    }
    return ok;
}
