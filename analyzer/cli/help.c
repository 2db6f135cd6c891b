#include "cli/help.h"

#include "base/text.h"
#include "cli/catalogue.h"
#include "report/screen.h"

enum { TABLES_COLUMN = 9, SUMMARY_COLUMN = 14, HELP_COLUMN = 30, LINE_WIDTH = 100 };
enum { OPENING_SIZE = 256 };

#define TOPOLOGY_AS_FILE                                                                           \
    "TOPOLOGY is a file (a matrix or an edge list as CSV or .xlsx; GML, GraphML, JSON, SNDlib),"
#define TOPOLOGY_AS_NAME                                                                           \
    "a name in the store, or one of the bundled os3e, abilene and four-domains."

static const struct {
    const char *title;
    const char *commands;
} PURPOSES[] = {
    {"Start here", "study|analyze|sweep|place|compare"},
    {"Study set-up time, state and placements further", "state|scale|depth|score|simulate"},
    {"Route flows and carry traffic", "traffic|route|policies|failures|multicast|domains|rules"},
    {"Read, write and make networks", "info|export|generate"},
    {"Keep networks and runs in a store", "import|list|query|report|remove"},
    {"Set up the shell", "completion"},
};

static int line_width(FILE *out) {
    const size_t width = screen_width(out);
    return width > 0 && width < LINE_WIDTH ? (int)width : LINE_WIDTH;
}

/* `text` wraps beside the label, but only on a terminal. */
static void print_labelled(FILE *out, const char *label, const char *text) {
    fputs(label, out);
    screen_paragraph(out, strlen(label), strlen(label), text);
}

static void print_commands(FILE *out, const char *names) {
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (word_in(COMMANDS[i]->name, names)) {
            fprintf(out, "  %-*s", SUMMARY_COLUMN - 2, COMMANDS[i]->name);
            screen_paragraph(out, SUMMARY_COLUMN, SUMMARY_COLUMN, COMMANDS[i]->summary);
        }
    }
}

void help_print_overview(FILE *out) {
    print_labelled(
        out, "sdnscope: ", "flow set-up time and controller placement in software-defined WANs");
    fputc('\n', out);
    print_labelled(out, "Usage: ", "sdnscope COMMAND TOPOLOGY [options]");
    for (size_t i = 0; i < COUNT_OF(PURPOSES); i++) {
        fprintf(out, "\n%s:\n", PURPOSES[i].title);
        print_commands(out, PURPOSES[i].commands);
    }
    fputc('\n', out);
    if (screen_width(out) > 0) {
        print_labelled(out, "", TOPOLOGY_AS_FILE " " TOPOLOGY_AS_NAME);
    } else {
        fputs(TOPOLOGY_AS_FILE "\n" TOPOLOGY_AS_NAME "\n", out);
    }
    fputc('\n', out);
    print_labelled(out, "Example: ", "sdnscope study os3e --out results");
    print_labelled(out, "More:    ", "sdnscope COMMAND --help   explains a command's own options");
    print_labelled(out, "         ", "sdnscope help COMMAND     explains the shared ones too");
    print_labelled(out, "         ",
                   "sdnscope help --man       prints the source of `man sdnscope`");
    print_labelled(out, "         ", "sdnscope --version        prints the version");
}

static const char *unit_remark(OptionKind kind) {
    switch (kind) {
    case KIND_MS:
        return " (a bare number is in ms)";
    case KIND_MBPS:
        return " (a bare number is in Mbit/s)";
    default:
        return "";
    }
}

OptionPhrase help_option_phrase(const Command *command, OptionId id) {
    const Option *option = &OPTIONS[id];
    const char *help = command ? command_option_help(command, id) : option->help;
    const char *fallback = command ? command_default(command, id) : option->fallback;
    char default_remark[64] = "";
    if (fallback) {
        snprintf(default_remark, sizeof default_remark, " [default: %s]", fallback);
    }
    OptionPhrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s%s%s%s", help, unit_remark(option->kind),
             option->repeats ? " (may repeat)" : "", default_remark);
    return phrase;
}

bool help_group_is_shared(GroupId group) {
    size_t takers = 0;
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (command_takes_group(COMMANDS[i], group)) {
            takers++;
        }
    }
    return takers > 1;
}

/* The whole words that fit in `room`; at least one. A default stays with its label. */
static size_t line_length(const char *text, size_t room) {
    if (strlen(text) <= room) {
        return strlen(text);
    }
    for (size_t length = room; length > 0; length--) {
        if (text[length] == ' ' && text[length - 1] != ':') {
            return length;
        }
    }
    return strcspn(text, " ");
}

/* Each line starts at `indent`. The first already has `column` characters. */
static void print_wrapped(FILE *out, int column, int indent, const char *text) {
    for (; *text; column = 0) {
        const size_t length = line_length(text, (size_t)(line_width(out) - indent));
        fprintf(out, "%*s%.*s\n", indent - column, "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

static void print_option(FILE *out, const Command *command, OptionId id) {
    const Option *option = &OPTIONS[id];
    int column = fprintf(out, "  %s%s", option_dashes(option), option->name);
    const bool value_wraps =
        option->value && column + 1 + (int)strlen(option->value) > line_width(out);
    if (value_wraps) {
        fputc(' ', out);
        screen_paragraph(out, (size_t)column + 1, (size_t)column + 1, option->value);
        column = 0;
    } else if (option->value) {
        column += fprintf(out, " %s", option->value);
    }
    if (column >= HELP_COLUMN - 1) {
        fputc('\n', out);
        column = 0;
    }
    const OptionPhrase phrase = help_option_phrase(command, id);
    print_wrapped(out, column, HELP_COLUMN, phrase.text);
}

static void print_group(FILE *out, const Command *command, GroupId group) {
    fprintf(out, "\n%s:\n", GROUP_TITLES[group]);
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        if (OPTIONS[id].group == group) {
            print_option(out, command, id);
        }
    }
}

static void print_group_names(FILE *out, GroupId group) {
    int column = fprintf(out, "  %-*s", HELP_COLUMN - 3, GROUP_TITLES[group]);
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        const Option *option = &OPTIONS[id];
        if (option->group != group) {
            continue;
        }
        if (column + (int)(strlen(" --") + strlen(option->name)) > line_width(out)) {
            fputc('\n', out);
            column = fprintf(out, "%*s", HELP_COLUMN - 1, "");
        }
        column += fprintf(out, " %s%s", option_dashes(option), option->name);
    }
    fputc('\n', out);
}

static bool ends_within_quotes(const char *text, size_t length) {
    bool within = false;
    for (size_t i = 0; i < length; i++) {
        within ^= text[i] == '\'';
    }
    return within;
}

/* On a terminal it wraps with backslashes, so that it can be pasted. */
static void print_example(FILE *out, const char *example) {
    fputs("Example: ", out);
    const size_t width = screen_width(out);
    while (width > 0 && TABLES_COLUMN + strlen(example) > width) {
        size_t length = line_length(example, width - TABLES_COLUMN - strlen(" \\"));
        while (example[length] && (example[length] != ' ' || ends_within_quotes(example, length))) {
            length++;
        }
        if (!example[length]) {
            break;
        }
        fprintf(out, "%.*s \\\n%*s", (int)length, example, TABLES_COLUMN, "");
        example += length + strspn(example + length, " ");
    }
    fprintf(out, "%s\n", example);
}

static void print_opening(FILE *out, const Command *command) {
    char text[OPENING_SIZE];
    snprintf(text, sizeof text, "sdnscope %s %s", command->name, command->usage);
    print_labelled(out, "Usage: ", text);
    fputc('\n', out);
    snprintf(text, sizeof text, "%s.", command->summary);
    print_labelled(out, "", text);
    fputc('\n', out);
    print_example(out, command->example);
    if (!command->tables) {
        return;
    }
    print_labelled(out, "Tables:  ", command->tables);
    if (strchr(command->tables, '|')) {
        print_wrapped(out, 0, TABLES_COLUMN,
                      "The first is printed, unless --table names another; --out DIR writes all.");
    }
    if (command->table_notes) {
        print_wrapped(out, 0, TABLES_COLUMN, command->table_notes);
    }
}

void help_print_command(FILE *out, const Command *command, HelpDetail detail) {
    print_opening(out, command);
    if (command->options) {
        fputs("\nOptions:\n", out);
    }
    for (const OptionId *id = command->options; id && *id != OPT_END; id++) {
        print_option(out, command, *id);
    }
    for (GroupId group = GROUP_NONE + 1; group < GROUP_COUNT; group++) {
        const bool in_full = detail == HELP_FULL || !help_group_is_shared(group);
        if (command_takes_group(command, group) && in_full) {
            print_group(out, command, group);
        }
    }
    if (detail == HELP_FULL) {
        return;
    }
    fprintf(out, "\nShared options, which `sdnscope help %s` explains:\n", command->name);
    for (GroupId group = GROUP_NONE + 1; group < GROUP_COUNT; group++) {
        if (command_takes_group(command, group) && help_group_is_shared(group)) {
            print_group_names(out, group);
        }
    }
}
