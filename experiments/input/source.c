#include "experiments/input/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The longest that one byte of any encoding here gets in UTF-8. */
enum { MAX_GROWTH = 3 };

typedef struct {
    char *text;
    /* If not, `text` holds what came before the first bad byte or NUL. */
    bool is_text;
    /* The first character that was read as Windows-1252, or NULL. */
    const char *first_stray;
} decoded;

position source_position(const char *source, const char *text, size_t offset_bytes) {
    position at = {source, 1, 1};
    for (size_t i = 0; i < offset_bytes; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
            at.line++;
            at.column = 1;
        } else if (((unsigned char)text[i] & 0xC0) != 0x80) {
            at.column++;
        }
    }
    return at;
}

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

/* With no `encoding` it is UTF-8, in which each stray byte is Windows-1252: a file that two
 * editors have saved can hold both. */
static decoded convert(reader *in, const char *source, const char *encoding, char *bytes,
                       size_t size_bytes) {
    size_t room_bytes = MAX_GROWTH * size_bytes;
    decoded result = {.text = reader_alloc(in, room_bytes + 1, 1)};
    char *end = result.text;
    iconv_t usual = iconv_open("UTF-8", encoding != NULL ? encoding : "UTF-8");
    if (!is_open(usual)) {
        reader_fail(in, (position){.source = source}, "", "this system cannot read its encoding");
    }
    iconv_t legacy = iconv_open("UTF-8", "WINDOWS-1252");
    while (iconv(usual, &bytes, &size_bytes, &end, &room_bytes) == (size_t)-1) {
        result.first_stray = result.first_stray != NULL ? result.first_stray : end;
        if (encoding != NULL || !is_open(legacy) ||
            iconv(legacy, &bytes, &(size_t){1}, &end, &room_bytes) == (size_t)-1) {
            break;
        }
        size_bytes--;
    }
    iconv_close(usual);
    if (is_open(legacy)) {
        iconv_close(legacy);
    }
    result.is_text = size_bytes == 0 && result.text + strlen(result.text) == end;
    return result;
}

/* From the byte-order mark, or from the zero bytes of a first character in ASCII (YAML 1.2,
 * 5.2). NULL if nothing marks it. */
static const char *marked_encoding(const char *bytes, size_t size_bytes) {
    static const struct {
        /* '?' stands for any byte but zero. */
        const char *start;
        size_t size_bytes;
        const char *encoding;
    } marks[] = {
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\0\0\0?", 4, "UTF-32BE"},
        {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"?\0\0\0", 4, "UTF-32LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},     {"\0?", 2, "UTF-16BE"},
        {"\xFF\xFE", 2, "UTF-16LE"},     {"?\0", 2, "UTF-16LE"},
        {"\xEF\xBB\xBF", 3, "UTF-8"},
    };
    for (size_t m = 0; m < sizeof marks / sizeof marks[0]; m++) {
        bool matches = size_bytes >= marks[m].size_bytes;
        for (size_t i = 0; matches && i < marks[m].size_bytes; i++) {
            matches = marks[m].start[i] == '?' ? bytes[i] != '\0' : bytes[i] == marks[m].start[i];
        }
        if (matches) {
            return marks[m].encoding;
        }
    }
    return NULL;
}

char *source_plain_spaces(char *text) {
    char *end = text;
    for (const char *next = text; *next != '\0'; next++) {
        if (strncmp(next, "\u00A0", 2) == 0) {
            *end++ = ' ';
            next++;
        } else {
            *end++ = *next;
        }
    }
    *end = '\0';
    return text;
}

static bool is_ascii(const char *bytes, size_t size_bytes) {
    size_t i = 0;
    while (i < size_bytes && (signed char)bytes[i] > 0) {
        i++;
    }
    return i == size_bytes;
}

char *source_decode(reader *in, const char *source, char *bytes, size_t size_bytes) {
    /* Loading a converter takes longer than reading most files. */
    if (is_ascii(bytes, size_bytes)) {
        return memcpy(reader_alloc(in, size_bytes + 1, 1), bytes, size_bytes);
    }
    const char *marked = marked_encoding(bytes, size_bytes);
    decoded result = convert(in, source, marked, bytes, size_bytes);
    char *text = result.text;
    while (strncmp(text, "\xEF\xBB\xBF", 3) == 0) {
        text += 3;
    }
    if (!result.is_text) {
        reader_fail(in, source_position(source, text, strlen(text)), "",
                    "this is not text in %s; save it as UTF-8",
                    marked != NULL ? marked : "UTF-8 or Windows-1252");
    }
    if (result.first_stray != NULL) {
        reader_warn(in, source_position(source, text, (size_t)(result.first_stray - text)), "",
                    "not UTF-8, so read as Windows-1252; save it as UTF-8 if a name looks wrong");
    }
    return source_plain_spaces(text);
}

const char *source_decode_argument(reader *in, const char *argument) {
    return source_decode(in, reader_excerpt(in, argument), reader_format(in, "%s", argument),
                         strlen(argument));
}

static const char *join_beside(reader *in, const char *file, const char *relative) {
    const char *slash = strrchr(file, '/');
    if (slash == NULL || relative[0] == '/') {
        return relative;
    }
    return reader_format(in, "%.*s/%s", (int)(slash - file), file, relative);
}

const char *source_path_beside(reader *in, const char *file, const char *relative) {
    const char *path = join_beside(in, file, relative);
    if (strchr(relative, '\\') == NULL || access(path, F_OK) == 0) {
        return path;
    }
    char *slashed = reader_format(in, "%s", relative);
    for (char *c = slashed; (c = strchr(c, '\\')) != NULL;) {
        *c = '/';
    }
    return join_beside(in, file, slashed);
}

const char *source_why_absent(const char *path, int cause) {
    if (cause != ENOENT) {
        return strerror(cause);
    }
    return strpbrk(path, "\a\b\t\n\v\f\r\x1B") == NULL
               ? "no such file"
               : "its name has a control character; a backslash needs single quotes, not double";
}

static _Noreturn void fail_to_read(reader *in, const char *path, const position *named_at,
                                   const char *cause) {
    if (named_at != NULL) {
        reader_fail(in, *named_at, "extends", "cannot read \"%s\": %s", path, cause);
    }
    reader_fail(in, (position){.source = path}, "", "cannot read the scenario: %s", cause);
}

/* Names the line in which the limit is passed, or in UTF-16 one near it. */
static _Noreturn void fail_for_size(reader *in, const char *path, const char *bytes) {
    position at = {path, 1, 1};
    for (size_t i = 0; i < SOURCE_MAX_BYTES; i++) {
        at.line += bytes[i] == '\n';
    }
    reader_fail(in, at, "", "the file is larger than %d MiB, and passes that in this line",
                SOURCE_MAX_MIB);
}

source_file source_read(reader *in, const char *path, const position *named_at) {
    struct stat status;
    if (stat(path, &status) != 0) {
        fail_to_read(in, path, named_at, source_why_absent(path, errno));
    }
    if (S_ISDIR(status.st_mode)) {
        fail_to_read(in, path, named_at, "it is a directory, not a file");
    }
    /* The user may pipe in a scenario, but a file must not make us wait for one. */
    if (!S_ISREG(status.st_mode) && named_at != NULL) {
        fail_to_read(in, path, named_at, "it is not a regular file");
    }
    /* A pipe does not tell its size, and untouched pages cost nothing. */
    size_t most_bytes = S_ISREG(status.st_mode) && status.st_size < SOURCE_MAX_BYTES
                            ? (size_t)status.st_size
                            : SOURCE_MAX_BYTES;
    char *bytes = reader_alloc(in, most_bytes + 1, 1);
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        fail_to_read(in, path, named_at, strerror(errno));
    }
    size_t size_bytes = fread(bytes, 1, most_bytes + 1, file);
    int cause = ferror(file) != 0 ? errno : 0;
    fclose(file);
    if (size_bytes > SOURCE_MAX_BYTES) {
        fail_for_size(in, path, bytes);
    }
    if (cause != 0 || size_bytes > most_bytes) {
        fail_to_read(in, path, named_at, cause != 0 ? strerror(cause) : "it is being written");
    }
    return (source_file){source_decode(in, path, bytes, size_bytes), status.st_dev, status.st_ino};
}
