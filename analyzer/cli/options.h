/* Every option is a row of one table; parsing, help and the stored parameters all come from it.
 * The rows are in cli/options/, a file for each topic. A row is OPTION(its id, an Option's fields),
 * and is read twice: here for the id, and in options.c for the fields. */
#ifndef SDNSCOPE_CLI_OPTIONS_H
#define SDNSCOPE_CLI_OPTIONS_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    OPT_END,
#define OPTION(id, ...) id,
#include "cli/options/all.def"
#undef OPTION
    OPTION_COUNT
} OptionId;

typedef enum {
    KIND_FLAG,
    KIND_TEXT,
    KIND_CHOICE, /* its number is the position in `value` */
    KIND_WHOLE,
    KIND_NUMBER,
    KIND_MS, /* a time; bare numbers are ms */
    KIND_SECONDS,
    KIND_KM,    /* a length, which needs its unit */
    KIND_RATE,  /* in bit/s */
    KIND_MBPS,  /* a rate; bare numbers are Mbit/s */
    KIND_SPEED, /* in m/s */
    KIND_SHARE, /* 0.1 from "10%", "10" or "0.1" */
} OptionKind;

/* Options that commands take as a whole, in the order of help. */
typedef enum {
    GROUP_NONE, /* commands list it by its id */
    GROUP_TRAFFIC,
    GROUP_EQUIPMENT,
    GROUP_MODEL,
    GROUP_INTERVALS,
    GROUP_IMPORT,
    GROUP_FLOWS, /* goes with --flows */
    GROUP_OUTPUT,
    GROUP_GENERAL,
    GROUP_COUNT
} GroupId;

extern const char *const GROUP_TITLES[GROUP_COUNT];

typedef struct {
    const char *name; /* one letter for "-k" */
    GroupId group;
    OptionKind kind;
    const char *value;    /* its name in help; for a choice, "a|b|c" */
    const char *fallback; /* or NULL */
    double least;         /* a number's range, in its kind's unit */
    double most;
    bool repeats;
    bool files_only; /* refused for a topology that is already stored */
    bool harmless;   /* scripts give it to every command, so it draws no warning where it is idle */
    const char *help;
} Option;

extern const Option OPTIONS[OPTION_COUNT];

static inline const char *option_dashes(const Option *option) {
    return option->name[1] ? "--" : "-";
}

#endif
