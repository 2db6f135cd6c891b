#include "cli/command.h"

#include "base/text.h"

enum { HELP_COLUMN = 30, LINE_WIDTH = 100 };

void help_print_overview(FILE *out) {
    fputs("sdnscope: flow set-up time and controller placement in software-defined WANs\n\nUsage: "
          "sdnscope COMMAND TOPOLOGY [options]\n\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        fprintf(out, "  %-11s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    }
    fputs("\nTOPOLOGY is a file (a matrix or an edge list as CSV or .xlsx; GML, GraphML, JSON, "
          "SNDlib),\n"
          "a name in the store, or one of the bundled os3e, abilene and four-domains.\n\n"
          "Example: sdnscope study os3e --out results\n"
          "More:    sdnscope COMMAND --help, sdnscope --version, man sdnscope\n",
          out);
}

static void print_option(FILE *out, const Command *command, OptionId id) {
    const Option *option = &OPTIONS[id];
    const char *fallback = command_default(command, id);
    int column = fprintf(out, "  %s%s %s", option_dashes(option), option->name,
                         option->value ? option->value : "");
    if (column >= HELP_COLUMN) {
        fputc('\n', out);
        column = 0;
    }
    char text[400];
    snprintf(text, sizeof text, "%s%s%s%s%s", option->help, option->repeats ? " (may repeat)" : "",
             fallback ? " [" : "", fallback ? fallback : "", fallback ? "]" : "");
    for (const char *rest = text; *rest; column = 0) {
        size_t length = strlen(rest);
        while (length > LINE_WIDTH - HELP_COLUMN ||
               (length > 0 && rest[length] && rest[length] != ' ')) {
            length--;
        }
        length = length > 0 ? length : strcspn(rest, " ");
        fprintf(out, "%*s%.*s\n", HELP_COLUMN - column, "", (int)length, rest);
        rest += length + strspn(rest + length, " ");
    }
}

void help_print_command(FILE *out, const Command *command) {
    fprintf(out, "Usage: sdnscope %s %s\n\n%s.\n\nExample: %s\n", command->name, command->usage,
            command->summary, command->example);
    if (command->tables) {
        fprintf(out, "Tables:  %s\n", command->tables);
    }
    fputs(command->options ? "\nOptions, with [defaults]:\n" : "", out);
    for (const OptionId *id = command->options; id && *id != OPT_END; id++) {
        print_option(out, command, *id);
    }
    for (const OptionGroup *group = OPTION_GROUPS; group < OPTION_GROUPS + GROUP_COUNT; group++) {
        if (group == &OPTION_GROUPS[GROUP_GENERAL] ||
            command->groups & IN_GROUP(group - OPTION_GROUPS)) {
            fprintf(out, "\n%s:\n", group->title);
            for (OptionId id = group->first; id <= group->last; id++) {
                print_option(out, command, id);
            }
        }
    }
}
