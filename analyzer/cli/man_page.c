#include "cli/man_page.h"

#include "cli/catalogue.h"
#include "cli/help.h"

/* Hyphenation is off, since it would split the names of options. */
static const char OPENING[] =
    ".\\\" Generated; do not edit. Renew it with: sdnscope help --man > docs/sdnscope.1\n"
    ".TH SDNSCOPE 1 " SDNSCOPE_RELEASE_DATE " \"sdnscope " SDNSCOPE_VERSION "\" \"User Commands\"\n"
    ".nr HY 0\n"
    ".ds AD l\n"
    ".nh\n"
    ".ad l\n"
    ".SH NAME\n"
    "sdnscope \\- flow set-up time and controller placement in software-defined WANs\n"
    ".SH SYNOPSIS\n"
    ".B sdnscope\n"
    ".I command topology\n"
    ".RI [ options ]\n"
    ".br\n"
    ".B sdnscope help\n"
    ".RI [ command \" | \\fB\\-\\-man\\fP]\"\n"
    ".br\n"
    ".B sdnscope \\-\\-version\n"
    ".SH DESCRIPTION\n"
    ".B sdnscope\n"
    "computes how long a new flow takes to set up, and where the controllers should go.\n"
    "It compares two schemes. Hop by hop, a controller installs an entry at every switch of the\n"
    "route. With source routing it tells only the first switch, which writes the route into each\n"
    "packet.\n"
    ".PP\n"
    "A\n"
    ".I topology\n"
    "is a file, else a name in the store, else the bundled\n"
    ".BR os3e \", \" abilene \" or \" four\\-domains .\n"
    "A file may be a distance matrix or an edge list (CSV, text or .xlsx), or any other format\n"
    "listed under\n"
    ".BR \\-\\-input\\-format .\n"
    "Bare numbers in a table are miles unless the file or\n"
    ".B \\-\\-unit\n"
    "says otherwise.\n"
    ".PP\n"
    "A command prints the first of its tables on standard output, unless\n"
    ".B \\-\\-table\n"
    "names another, and its assumptions on standard error.\n";

static const char CLOSING[] =
    ".SH EXIT STATUS\n"
    "The status is 0 on success, 1 for bad input or a failure, and 2 for wrong usage.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n"
    ".B SDNSCOPE_SIMD\n"
    "Names the widest vector code to use: portable, avx2 or avx512.\n"
    ".TP\n"
    ".B SDNSCOPE_MPI\n"
    "Is on or off. With off, each rank of an MPI launcher runs alone.\n"
    ".SH FILES\n"
    ".TP\n"
    ".I ./sdnscope.db\n"
    "The store, where\n"
    ".B \\-\\-db\n"
    "names no other.\n"
    ".TP\n"
    ".I X.nodes.csv\n"
    "Coordinates and other node columns for\n"
    ".IR X.csv .\n"
    ".SH SEE ALSO\n"
    ".BR gnuplot (1),\n"
    "and the manual, which is installed under\n"
    ".IR share/doc/sdnscope .\n";

/* Hyphens and quotes stay as a shell needs them, and a long list of choices may break at a bar. */
static void print_escaped(FILE *out, const char *text) {
    for (; *text; text++) {
        switch (*text) {
        case '-':
            fputs("\\-", out);
            break;
        case '\'':
            fputs("\\(aq", out);
            break;
        case '\\':
            fputs("\\e", out);
            break;
        case '|':
            fputs("|\\:", out);
            break;
        default:
            fputc(*text, out);
        }
    }
}

/* `markup` is roff, and `text` is plain. */
static void print_line(FILE *out, const char *markup, const char *text, const char *ending) {
    fputs(markup, out);
    print_escaped(out, text);
    fprintf(out, "%s\n", ending);
}

static void print_option(FILE *out, const Command *command, OptionId id) {
    const Option *option = &OPTIONS[id];
    fputs(".TP\n\\fB", out);
    print_escaped(out, option_dashes(option));
    print_escaped(out, option->name);
    if (option->value) {
        fputs("\\fR \\fI", out);
        print_escaped(out, option->value);
    }
    fputs("\\fR\n", out);
    const OptionPhrase phrase = help_option_phrase(command, id);
    print_line(out, "", phrase.text, "");
}

static void print_group(FILE *out, const Command *command, GroupId group) {
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        if (OPTIONS[id].group == group) {
            print_option(out, command, id);
        }
    }
}

static void print_own_options(FILE *out, const Command *command) {
    for (const OptionId *id = command->options; id && *id != OPT_END; id++) {
        print_option(out, command, *id);
    }
    for (GroupId group = GROUP_NONE + 1; group < GROUP_COUNT; group++) {
        if (command_takes_group(command, group) && !help_group_is_shared(group)) {
            print_group(out, command, group);
        }
    }
    /* A shared option is repeated here if this command has its own default for it. */
    const OptionId changed = command->own_default.option;
    if (changed != OPT_END && help_group_is_shared(OPTIONS[changed].group)) {
        print_option(out, command, changed);
    }
}

static void print_command(FILE *out, const Command *command) {
    print_line(out, ".SS ", command->name, "");
    print_line(out, "", command->summary, ".");
    fprintf(out, ".PP\nUsage: \\fBsdnscope %s\\fR", command->name);
    print_line(out, *command->usage ? " " : "", command->usage, "");
    print_line(out, ".br\nExample: ", command->example, "");
    if (command->tables) {
        print_line(out, ".br\nTables: ", command->tables, "");
    }
    if (command->table_notes) {
        print_line(out, ".br\n", command->table_notes, "");
    }
    print_own_options(out, command);
}

static void print_shared_group(FILE *out, GroupId group) {
    print_line(out, ".SS ", GROUP_TITLES[group], "");
    const char *separator = "These commands take them: ";
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (command_takes_group(COMMANDS[i], group)) {
            fprintf(out, "%s%s", separator, COMMANDS[i]->name);
            separator = ", ";
        }
    }
    fputs(".\n", out);
    print_group(out, NULL, group);
}

void man_page_print(FILE *out) {
    fputs(OPENING, out);
    fputs(".SH COMMANDS\n", out);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        print_command(out, COMMANDS[i]);
    }
    fputs(".SH SHARED OPTIONS\n", out);
    for (GroupId group = GROUP_NONE + 1; group < GROUP_COUNT; group++) {
        if (help_group_is_shared(group)) {
            print_shared_group(out, group);
        }
    }
    fputs(CLOSING, out);
}
