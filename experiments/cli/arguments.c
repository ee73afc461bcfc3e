/* Not getopt_long(): it accepts abbreviations, which every new flag could break. */
#include "experiments/cli/command.h"
#include "sim_core/base/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static size_t count_flags(const cli_command *command) {
    size_t count = 0;
    while (count < CLI_MOST_FLAGS && command->flags[count] != NULL) {
        count++;
    }
    return count;
}

void cli_print_synopsis(const cli_command *command, FILE *out) {
    fprintf(out, "sclsim %s", command->name);
    for (size_t i = 0; i < CLI_MOST_OPERANDS && command->operands[i] != NULL; i++) {
        fprintf(out, i < command->required_operands ? " %s" : " [%s]", command->operands[i]);
    }
}

void cli_print_usage(const cli_command *command, FILE *out) {
    fputs("Usage: ", out);
    cli_print_synopsis(command, out);
    fputs(count_flags(command) > 0 ? " [FLAG]...\n" : "\n", out);
}

void cli_print_help(const cli_command *command, FILE *out) {
    cli_print_usage(command, out);
    fprintf(out, "\n%s.\n%s\nFlags:\n", command->summary,
            command->details != NULL ? command->details : "");
    for (size_t i = 0; i < count_flags(command); i++) {
        const cli_flag *flag = command->flags[i];
        fprintf(out, "  %s %-*s%s\n", flag->name, 17 - (int)strlen(flag->name),
                flag->value_name != NULL ? flag->value_name : "", flag->help);
    }
    fprintf(out, "  %-18s%s\n", "-h, --help", "Print this help");
}

int cli_choose(const char *kind, const char *word, const char *const *choices, base_error *error) {
    for (int i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], word) == 0) {
            return i;
        }
    }
    const char *nearest = words_nearest(word, choices);
    error_set(error, "unknown %s \"%s\"", kind, word);
    if (nearest != NULL) {
        error_add(error, "; did you mean \"%s\"?", nearest);
    }
    for (size_t i = 0; nearest == NULL && choices[i] != NULL; i++) {
        error_add(error, "%s%s", i == 0 ? "\nChoose from: " : ", ", choices[i]);
    }
    return -1;
}

static const cli_flag *find_flag(const cli_command *command, const char *word, base_error *error) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const char *names[CLI_MOST_FLAGS + 2] = {"--help"};
    for (size_t i = 0; i < count_flags(command); i++) {
        names[i + 1] = command->flags[i]->name;
    }
    int index = cli_choose("flag", name, names, error);
    if (index == 0) {
        error_set(error, "--help takes no value");
    }
    return index > 0 ? command->flags[index - 1] : NULL;
}

/* Takes the flag at `*cursor`, and moves on to its value if that is the next word. */
static bool take_flag(const char *const **cursor, cli_arguments *arguments) {
    const char *const *words = *cursor;
    const cli_flag *flag = find_flag(arguments->command, words[0], arguments->error);
    if (flag == NULL) {
        return false;
    }
    const char *equals = strchr(words[0], '=');
    if (flag->value_name == NULL && equals != NULL) {
        return error_set(arguments->error, "%s takes no value", flag->name);
    }
    const char *value = equals != NULL ? equals + 1 : "";
    if (flag->value_name != NULL && equals == NULL && words[1] != NULL &&
        strncmp(words[1], "--", 2) != 0) {
        value = *++*cursor;
    }
    if (flag->value_name != NULL && value[0] == '\0') {
        return error_set(arguments->error, "%s needs a value: %s %s", flag->name, flag->name,
                         flag->value_name);
    }
    arguments->flags[arguments->flag_count++] = (cli_given_flag){flag, value};
    return true;
}

/* NULL if the command takes no operand in that place. */
static const char *operand_name(const cli_command *command, size_t index) {
    for (size_t i = 0; i < CLI_MOST_OPERANDS && command->operands[i] != NULL; i++) {
        if (i == index || strstr(command->operands[i], "...") != NULL) {
            return command->operands[i];
        }
    }
    return NULL;
}

static bool take_operand(const char *word, cli_arguments *arguments) {
    const char *name = operand_name(arguments->command, arguments->operand_count);
    if (name == NULL) {
        return error_set(arguments->error, "unexpected argument \"%s\"", word);
    }
    if (word[0] == '\0') {
        return error_set(arguments->error, "%.*s is empty", (int)strcspn(name, "."), name);
    }
    arguments->operands[arguments->operand_count++] = word;
    return true;
}

static bool take_words(const char *const *words, cli_arguments *arguments) {
    bool flags_ended = false;
    for (; *words != NULL; words++) {
        if (flags_ended || (*words)[0] != '-' || (*words)[1] == '\0') {
            if (!take_operand(*words, arguments)) {
                return false;
            }
        } else if (strcmp(*words, "--") == 0) {
            flags_ended = true;
        } else if (!take_flag(&words, arguments)) {
            return false;
        }
    }
    if (arguments->operand_count < arguments->command->required_operands) {
        const char *name = operand_name(arguments->command, arguments->operand_count);
        return error_set(arguments->error, "%.*s is missing", (int)strcspn(name, "."), name);
    }
    return true;
}

bool cli_is_help_flag(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

bool cli_parse(const char *const *words, cli_arguments *arguments) {
    size_t count = 0;
    for (bool flags_ended = false; words[count] != NULL; count++) {
        flags_ended |= strcmp(words[count], "--") == 0;
        arguments->help_wanted |= !flags_ended && cli_is_help_flag(words[count]);
    }
    arguments->flags = arena_alloc(arguments->arena, count, sizeof *arguments->flags);
    arguments->operands =
        arena_alloc(arguments->arena, count + CLI_MOST_OPERANDS, sizeof(const char *));
    return arguments->help_wanted || take_words(words, arguments);
}

text_list cli_values(const cli_arguments *arguments, const cli_flag *flag) {
    text_list values = {0};
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (arguments->flags[i].flag == flag) {
            text_list_add(arguments->arena, &values, arguments->flags[i].value);
        }
    }
    return values;
}

const char *cli_value(const cli_arguments *arguments, const cli_flag *flag) {
    text_list values = cli_values(arguments, flag);
    return values.count > 0 ? values.items[values.count - 1] : NULL;
}

bool cli_given(const cli_arguments *arguments, const cli_flag *flag) {
    return cli_value(arguments, flag) != NULL;
}

bool cli_count(const cli_arguments *arguments, const cli_flag *flag, uint64_t most,
               uint64_t *number) {
    const char *text = cli_value(arguments, flag);
    if (text == NULL) {
        return true;
    }
    uint64_t value = text[strspn(text, "0123456789")] == '\0' ? strtoull(text, NULL, 10) : 0;
    if (value < 1 || value > most) {
        return error_set(arguments->error, "%s: \"%s\" is not a whole number from 1 to %" PRIu64,
                         flag->name, text, most);
    }
    *number = value;
    return true;
}
