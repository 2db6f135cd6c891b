/* The command table, and a command line parsed against it. */
#ifndef SDNSCOPE_CLI_COMMAND_H
#define SDNSCOPE_CLI_COMMAND_H

#include "base/table.h"
#include "cli/options.h"

#include <stdio.h>

typedef struct Session Session;

typedef enum {
    OPERAND_NONE,
    OPERAND_TOPOLOGY, /* loaded before the command runs */
    OPERAND_WORD,
    OPERAND_OPTIONAL_WORD,
    OPERAND_WORDS,
} OperandKind;

#define IN_GROUP(group) (1U << (group))
#define TOPOLOGY_GROUPS (IN_GROUP(GROUP_IMPORT) | IN_GROUP(GROUP_OUTPUT))
#define MODEL_GROUPS (TOPOLOGY_GROUPS | IN_GROUP(GROUP_MODEL))
#define ANALYSIS_GROUPS (MODEL_GROUPS | IN_GROUP(GROUP_INTERVALS))

typedef struct {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *example;
    const char *tables; /* "main|other"; NULL where the command prints none */
    OperandKind operand;
    unsigned groups;         /* beside GROUP_GENERAL */
    const OptionId *options; /* ends in OPT_END; or NULL */
    struct {
        OptionId option;
        const char *text;
    } own_default; /* in place of that option's usual one */
    bool recorded; /* as a run, where there is a store on disk */
    Error *(*run)(Session *session, Results *results);
} Command;

extern const Command *const COMMANDS[];
extern const size_t COMMAND_COUNT;

extern const Command IMPORT_COMMAND, INFO_COMMAND, ANALYZE_COMMAND, STATE_COMMAND, SWEEP_COMMAND,
    SCALE_COMMAND, ROUTE_COMMAND, POLICIES_COMMAND, FAILURES_COMMAND, MULTICAST_COMMAND,
    DOMAINS_COMMAND, SIMULATE_COMMAND, COMPARE_COMMAND, REPORT_COMMAND, COMPLETION_COMMAND,
    PLACE_COMMAND, STUDY_COMMAND, QUERY_COMMAND, LIST_COMMAND, REMOVE_COMMAND, EXPORT_COMMAND,
    GENERATE_COMMAND;

/* The error suggests the nearest name. */
MUST_CHECK Error *command_find(const char *name, const Command **command);
bool command_takes(const Command *command, OptionId option);
/* NULL where the option has no default. */
static inline const char *command_default(const Command *command, OptionId option) {
    return command->own_default.option == option ? command->own_default.text
                                                 : OPTIONS[option].fallback;
}

typedef struct {
    const char **texts;
    size_t count;
    size_t capacity;
    double number;
    size_t times; /* that it was given, though only the last counts unless it repeats */
} Given;

typedef struct {
    const Command *command;
    Given operands;
    Given options[OPTION_COUNT];
} Arguments;

/* Parses the words after the command's name. Values are checked here, so the getters cannot fail.
 */
MUST_CHECK Error *arguments_parse(Pool *pool, const Command *command, int count, char **words,
                                  Arguments *arguments);

void help_print_overview(FILE *out);
void help_print_command(FILE *out, const Command *command);

#endif
