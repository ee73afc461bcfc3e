/* The one place where a scenario's bytes become text: UTF-8 with no byte-order mark and no NUL. */
#pragma once

#include "experiments/input/reader.h"

#include <sys/types.h>

enum { SOURCE_MAX_MIB = 32, SOURCE_MAX_BYTES = SOURCE_MAX_MIB << 20 };

typedef struct {
    const char *text;
    /* Together they tell whether two paths lead to one file. */
    dev_t device;
    ino_t inode;
} source_file;

/* `named_at` is the `extends` that names the file, or NULL for the scenario itself. */
source_file source_read(reader *in, const char *path, const position *named_at);

/* The text of any file's bytes. `source` names the file in messages. */
char *source_decode(reader *in, const char *source, char *bytes, size_t size_bytes);

/* The path of a file that `file` names. Backslashes part folders, unless a file has them. */
const char *source_path_beside(reader *in, const char *file, const char *relative);

/* The cause of a failed look-up, worded for the user. */
const char *source_why_absent(const char *path, int cause);

/* For an argument or a file's name: UTF-8 if it is valid as such, and else Windows-1252. */
const char *source_decode_argument(reader *in, const char *argument);

/* Turns the no-break spaces of text copied from a web page into spaces, in place. */
char *source_plain_spaces(char *text);

/* Where the character at `offset_bytes` of `text` stands. */
position source_position(const char *source, const char *text, size_t offset_bytes);
