#include "cli/command.h"

#include "base/text.h"

const Command *const COMMANDS[] = {
    &STUDY_COMMAND,   &ANALYZE_COMMAND,   &STATE_COMMAND,    &SWEEP_COMMAND,    &SCALE_COMMAND,
    &PLACE_COMMAND,   &ROUTE_COMMAND,     &POLICIES_COMMAND, &FAILURES_COMMAND, &MULTICAST_COMMAND,
    &DOMAINS_COMMAND, &SIMULATE_COMMAND,  &COMPARE_COMMAND,  &REPORT_COMMAND,   &INFO_COMMAND,
    &IMPORT_COMMAND,  &EXPORT_COMMAND,    &GENERATE_COMMAND, &LIST_COMMAND,     &QUERY_COMMAND,
    &REMOVE_COMMAND,  &COMPLETION_COMMAND};
const size_t COMMAND_COUNT = COUNT_OF(COMMANDS);

enum { NEAR_ENOUGH = 3 };

Error *command_find(const char *name, const Command **command) {
    const Command *nearest = COMMANDS[0];
    for (size_t i = 1; i < COMMAND_COUNT; i++) {
        nearest = text_distance(name, COMMANDS[i]->name) < text_distance(name, nearest->name)
                      ? COMMANDS[i]
                      : nearest;
    }
    *command = nearest;
    if (same_text(name, nearest->name)) {
        return NULL;
    }
    return text_distance(name, nearest->name) < NEAR_ENOUGH
               ? error_usage("there is no command '%s'; did you mean '%s'?", name, nearest->name)
               : error_usage("there is no command '%s'; `sdnscope --help` lists them", name);
}

bool command_takes(const Command *command, OptionId option) {
    for (const OptionId *own = command->options; own && *own != OPT_END; own++) {
        if (*own == option) {
            return true;
        }
    }
    for (unsigned group = 0; group < GROUP_COUNT; group++) {
        if (option >= OPTION_GROUPS[group].first && option <= OPTION_GROUPS[group].last) {
            return group == GROUP_GENERAL || (command->groups & IN_GROUP(group));
        }
    }
    return false;
}

static Error *find_option(const Command *command, const char *name, OptionId *found) {
    *found = OPT_HELP;
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        if (command_takes(command, id) &&
            text_distance(name, OPTIONS[id].name) < text_distance(name, OPTIONS[*found].name)) {
            *found = id;
        }
    }
    const Option *nearest = &OPTIONS[*found];
    if (same_text(name, nearest->name)) {
        return NULL;
    }
    const char *dashes = strlen(name) == 1 ? "-" : "--";
    return text_distance(name, nearest->name) < NEAR_ENOUGH && strlen(name) > 2
               ? error_usage("%s has no option %s%s; did you mean %s%s?", command->name, dashes,
                             name, option_dashes(nearest), nearest->name)
               : error_usage("%s has no option %s%s; `sdnscope %s --help` lists them",
                             command->name, dashes, name, command->name);
}

static Error *add_text(Pool *pool, Given *given, const char *text) {
    TRY(POOL_RESERVE(pool, given->texts, given->capacity, given->count + 1));
    given->texts[given->count++] = text;
    return NULL;
}

/* Reads "--name value", "--name=value", "-k 3" or "-k3", and moves `*at` past what it used. */
static Error *take_option(Pool *pool, Arguments *arguments, int count, char **words, int *at) {
    const char *word = words[*at];
    const bool is_long = word[1] == '-';
    const char *name = word + 1 + is_long;
    const size_t length = is_long ? strcspn(name, "=") : is_letter(name[1]) ? strlen(name) : 1;
    const char *value = name[length] ? name + length + (name[length] == '=') : NULL;
    OptionId id = OPT_END;
    TRY(find_option(arguments->command, pool_substring(pool, name, length), &id));
    const Option *option = &OPTIONS[id];
    Given *given = &arguments->options[id];
    if (option->kind == KIND_FLAG && value) {
        return error_usage("--%s takes no value", option->name);
    }
    if (option->kind != KIND_FLAG && !value) {
        if (*at + 1 == count ||
            (starts_with(words[*at + 1], "--") && is_letter(words[*at + 1][2]))) {
            return error_usage("%s%s needs a value: %s", option_dashes(option), option->name,
                               option->value);
        }
        value = words[++*at];
    }
    /* As in most programs, the last of a repeated option counts. */
    given->count = option->repeats ? given->count : 0;
    given->times++;
    TRY(option_parse(option, value ? value : "yes", &given->number));
    return add_text(pool, given, value ? value : "yes");
}

static Error *check_operands(const Arguments *arguments) {
    const Command *command = arguments->command;
    const size_t most = command->operand == OPERAND_NONE    ? 0
                        : command->operand == OPERAND_WORDS ? SIZE_MAX
                                                            : 1;
    const size_t least =
        command->operand == OPERAND_NONE || command->operand == OPERAND_OPTIONAL_WORD ? 0 : 1;
    if (arguments->operands.count > most) {
        return error_usage(
            "did not expect '%s' (a name with spaces needs quotes); the usage is: sdnscope %s %s",
            arguments->operands.texts[most], command->name, command->usage);
    }
    if (arguments->operands.count < least) {
        return error_usage("the usage is: sdnscope %s %s; for example: %s", command->name,
                           command->usage, command->example);
    }
    const Given *table = &arguments->options[OPT_TABLE];
    if (table->count > 0 && !strchr(command->tables, '*') &&
        !word_in(table->texts[0], command->tables)) {
        return error_usage("%s has no table '%s'; it has %s", command->name, table->texts[0],
                           command->tables);
    }
    return NULL;
}

Error *arguments_parse(Pool *pool, const Command *command, int count, char **words,
                       Arguments *arguments) {
    *arguments = (Arguments){.command = command};
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        const char *fallback = command_default(command, id);
        TRY(fallback ? option_parse(&OPTIONS[id], fallback, &arguments->options[id].number) : NULL);
    }
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = words[at];
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            TRY(add_text(pool, &arguments->operands, word));
        } else if (same_text(word, "--")) {
            options_ended = true;
        } else if (same_text(word, "-h") || same_text(word, "--help")) {
            return add_text(pool, &arguments->options[OPT_HELP], word);
        } else {
            TRY(take_option(pool, arguments, count, words, &at));
        }
    }
    return check_operands(arguments);
}
