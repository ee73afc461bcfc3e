#include "plots/canvas/gnuplot.h"

#include "plots/canvas/glyphs.h"

#include <errno.h>
#include <libxml/parser.h>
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

/* Starting gnuplot costs more than most images, so one process draws several. Each image needs an
 * open file. */
enum { BATCH_PICTURES = 16 };

/* The first three are gnuplot's standard streams; it inherits those of the images as they are. */
enum { SCRIPT, OUTPUT, MESSAGES, FIRST_IMAGE };

/* gnuplot 6.0.5 cuts a line after 1023 bytes and runs the rest as a command. It joins continued
 * lines before it reads them, so a fold may fall anywhere. */
static void write_folded(FILE *script, const char *text) {
    enum { FOLD_BYTES = 500 };
    for (size_t column = 0; *text != '\0'; text++) {
        column = *text == '\n' ? 0 : column + 1;
        if (column > 0 && column % FOLD_BYTES == 0) {
            fputs("\\\n", script);
        }
        fputc(*text, script);
    }
}

static void write_script(FILE *script, const plots_picture *picture, plots_image_format format,
                         FILE *image) {
    double zoom = formats[format].zoom;
    fprintf(script,
            "reset\nset encoding utf8\n"
            "set terminal %s size %g,%g noenhanced font \"sans-serif,%d\" background \"white\" %s\n"
            "set output \"/dev/fd/%d\"\n"
            "width_px = %d.0\nheight_px = %d.0\n%s\n",
            formats[format].terminal, PAGE_WIDTH_PX * zoom, picture->height_px * zoom, FONT_TICK_PX,
            formats[format].options, fileno(image), PAGE_WIDTH_PX, picture->height_px,
            formats[format].variables);
    write_folded(script, picture->script);
    fputs("\nunset output\n", script);
}

/* Returns 0 or the number of the error. */
static int run(char *const *arguments, FILE *const *streams, int *status) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure != 0) {
        return failure;
    }
    for (int i = 0; failure == 0 && i < FIRST_IMAGE; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    }
    pid_t child = 0;
    if (failure == 0) {
        failure = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    while (failure == 0 && waitpid(child, status, 0) < 0) {
        failure = errno == EINTR ? 0 : errno;
    }
    return failure;
}

/* Unchanged if fontconfig cannot be asked. It answers into the stream that gnuplot has no use for.
 */
static const char *for_cairo(base_arena *arena, const char *script, FILE *const *streams,
                             const bool **is_installed) {
    if (!plots_glyphs_may_lack(script)) {
        return script;
    }
    char *const arguments[] = {(char[]){"fc-list"}, (char[]){"--format=%{charset}\n"}, NULL};
    int status = 0;
    plots_bytes charsets;
    if (*is_installed == NULL && run(arguments, streams, &status) == 0 && status == 0 &&
        plots_read_stream(arena, streams[OUTPUT], &charsets)) {
        *is_installed = plots_glyphs_parse(arena, charsets.bytes);
    }
    return *is_installed != NULL ? plots_glyphs_replace(arena, script, *is_installed) : script;
}

static const char *replace(base_arena *arena, const char *text, const char *old, const char *new) {
    if (strstr(text, old) == NULL) {
        return text;
    }
    text_stream replaced;
    text_stream_open(&replaced);
    for (const char *found; (found = strstr(text, old)) != NULL; text = found + strlen(old)) {
        fprintf(replaced.file, "%.*s%s", (int)(found - text), text, new);
    }
    fputs(text, replaced.file);
    return text_stream_close(arena, &replaced);
}

/* gnuplot leaves ]]> and &#x as they are, and XML takes both for markup. */
static plots_bytes escape_svg(base_arena *arena, const char *svg) {
    svg = replace(arena, svg, "]]>", "]]&gt;");
    svg = replace(arena, svg, "&#x", "&amp;#x");
    svg = replace(arena, svg, "\\" WORD_JOINER "U+", "\\U+");
    return (plots_bytes){svg, strlen(svg)};
}

/* gnuplot says nothing when it writes an SVG that no viewer will open. */
static bool check_svg(const char *name, plots_bytes svg, base_error *error) {
    xmlParserCtxt *parser = xmlNewParserCtxt();
    int options = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NOWARNING;
    xmlDoc *document =
        xmlCtxtReadMemory(parser, svg.bytes, (int)svg.size_bytes, NULL, NULL, options);
    bool is_parsed = document != NULL;
    if (!is_parsed) {
        const xmlError *fault = xmlCtxtGetLastError(parser);
        const char *cause = fault != NULL && fault->message != NULL ? fault->message : "no memory";
        error_set(error,
                  "gnuplot failed to draw %s (its SVG is not well-formed XML): line %d: %.*s", name,
                  fault != NULL ? fault->line : 0, (int)strcspn(cause, "\n"), cause);
    }
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return is_parsed;
}

static bool explain(base_arena *arena, const plots_picture *picture, int status, FILE *messages,
                    base_error *error) {
    plots_bytes said = {"", 0};
    plots_read_stream(arena, messages, &said);
    /* The cause comes last, after an echo of the command. */
    const char *end = said.bytes + (said.size_bytes > 400 ? said.size_bytes - 400 : 0);
    const char *caret = strrchr(end, '^');
    end = caret != NULL ? caret + 1 : end;
    const char *how = WIFSIGNALED(status) ? text_format(arena, "signal %d", WTERMSIG(status))
                      : status != 0 ? text_format(arena, "exit status %d", WEXITSTATUS(status))
                                    : "no whole image";
    const char *cause = text_line(arena, end + strspn(end, " \n"));
    int length = (int)strlen(cause);
    while (length > 0 && cause[length - 1] == ' ') {
        length--;
    }
    return error_set(error, "gnuplot failed to draw %s (%s)%s%.*s", picture->name, how,
                     length == 0 ? "" : ": ", length, cause);
}

/* gnuplot exits with 0 even if its disk was full, or cairo gave up on a text. */
static bool is_whole(plots_bytes image, plots_image_format format) {
    static const char *const endings[] = {
        [IMAGE_PNG] = "IEND\xAE\x42\x60\x82", [IMAGE_SVG] = "</svg>", [IMAGE_PDF] = "%%EOF"};
    size_t end = image.size_bytes, size_bytes = strlen(endings[format]);
    while (end > 0 && image.bytes[end - 1] == '\n') {
        end--;
    }
    return end >= size_bytes &&
           memcmp(image.bytes + end - size_bytes, endings[format], size_bytes) == 0;
}

static bool render(base_arena *arena, const plots_picture *pictures, size_t count,
                   FILE *const *streams, plots_file *files, base_error *error) {
    size_t image_count = count * IMAGE_FORMATS;
    const bool *is_installed = NULL;
    for (size_t i = 0; i < image_count; i++) {
        plots_picture picture = pictures[i / IMAGE_FORMATS];
        if (i % IMAGE_FORMATS != IMAGE_SVG) {
            picture.script = for_cairo(arena, picture.script, streams, &is_installed);
        }
        write_script(streams[SCRIPT], &picture, i % IMAGE_FORMATS, streams[FIRST_IMAGE + i]);
    }
    if (fseek(streams[SCRIPT], 0, SEEK_SET) != 0 || ferror(streams[SCRIPT])) {
        return error_set(error, "cannot write a temporary file for gnuplot: %s", strerror(errno));
    }
    int status = 0;
    /* Named as a file, the script ends at its first error; as plain input it would go on. */
    char *const arguments[] = {(char[]){"gnuplot"}, (char[]){"--default-settings"},
                               (char[]){"/dev/stdin"}, NULL};
    int failure = run(arguments, streams, &status);
    if (failure != 0) {
        return error_set(error,
                         "cannot run gnuplot: %s; install it (on Debian, the package gnuplot-nox)",
                         strerror(failure));
    }
    for (size_t i = 0; i < image_count; i++) {
        const plots_picture *picture = &pictures[i / IMAGE_FORMATS];
        files[i].name = text_join(arena, picture->name, ".", formats[i % IMAGE_FORMATS].extension);
        if (!plots_read_stream(arena, streams[FIRST_IMAGE + i], &files[i].content) ||
            !is_whole(files[i].content, i % IMAGE_FORMATS) ||
            (status != 0 && i + 1 == image_count)) {
            return explain(arena, picture, status, streams[MESSAGES], error);
        }
        if (i % IMAGE_FORMATS == IMAGE_SVG) {
            files[i].content = escape_svg(arena, files[i].content.bytes);
            if (!check_svg(picture->name, files[i].content, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool render_batch(base_arena *arena, const plots_picture *pictures, size_t count,
                         plots_file *files, base_error *error) {
    FILE *streams[FIRST_IMAGE + BATCH_PICTURES * IMAGE_FORMATS] = {0};
    size_t needed = FIRST_IMAGE + count * IMAGE_FORMATS;
    size_t opened = 0;
    while (opened < needed && (streams[opened] = tmpfile()) != NULL) {
        opened++;
    }
    bool ok = opened == needed ? render(arena, pictures, count, streams, files, error)
                               : error_set(error, "cannot make a temporary file for gnuplot: %s",
                                           strerror(errno));
    while (opened > 0) {
        fclose(streams[--opened]);
    }
    return ok;
}

const plots_file *plots_gnuplot_render(base_arena *arena, const plots_picture *pictures,
                                       size_t count, base_error *error) {
    plots_file *files = arena_alloc(arena, count * IMAGE_FORMATS, sizeof *files);
    for (size_t first = 0; first < count; first += BATCH_PICTURES) {
        size_t batch = count - first < BATCH_PICTURES ? count - first : BATCH_PICTURES;
        if (!render_batch(arena, &pictures[first], batch, &files[first * IMAGE_FORMATS], error)) {
            return NULL;
        }
    }
    return files;
}

bool plots_gnuplot_write(base_arena *arena, const plots_picture *pictures, size_t count,
                         const char *folder, base_error *error) {
    const plots_file *files = plots_gnuplot_render(arena, pictures, count, error);
    bool ok = files != NULL;
    for (size_t i = 0; ok && i < count * IMAGE_FORMATS; i++) {
        ok = plots_write_file(arena, text_join(arena, folder, "/", files[i].name), files[i].content,
                              error);
    }
    return ok;
}
