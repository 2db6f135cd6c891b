/* Every option is a row of one table; parsing, help and the stored parameters all come from it. */
#ifndef SDNSCOPE_CLI_OPTIONS_H
#define SDNSCOPE_CLI_OPTIONS_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    OPT_END,
    /* Everywhere. */
    OPT_HELP,
    OPT_THREADS,
    OPT_SEED,
    OPT_QUIET,
    OPT_DB,
    /* Output. */
    OPT_TABLE,
    OPT_COLUMNS,
    OPT_FORMAT,
    OPT_OUT,
    OPT_NO_FIGURES,
    /* Import. Those up to OPT_NODES apply only to files. */
    OPT_INPUT_FORMAT,
    OPT_UNIT,
    OPT_NO_LINK,
    OPT_ASYMMETRIC,
    OPT_ROUND_TRIP,
    OPT_MISSING_COORDINATES,
    OPT_SHEET,
    OPT_LABELS,
    OPT_DECIMAL,
    OPT_ENCODING,
    OPT_LENGTH_COLUMN,
    OPT_NODES,
    OPT_DEFAULT_LENGTH,
    OPT_LARGEST_COMPONENT,
    OPT_NAME,
    OPT_REPLACE,
    /* The model. */
    OPT_ROUTING,
    OPT_SPEED,
    OPT_RATE,
    OPT_DATA_BYTES,
    OPT_CONTROL_BYTES,
    OPT_STRETCH,
    OPT_CONTROLLER_DELAY,
    OPT_INSTALL_DELAY,
    /* Intervals. */
    OPT_CONFIDENCE,
    OPT_SAMPLE,
    OPT_RUNS,
    OPT_LENGTH_ERROR,
    OPT_SIZE_ERROR,
    /* A simulation's traffic. */
    OPT_TRAFFIC,
    OPT_LOAD,
    OPT_SOURCES,
    OPT_SENDERS,
    OPT_RECEIVERS,
    OPT_BURST_RATE,
    OPT_BURST_LENGTH,
    OPT_HURST,
    /* Its switches and controllers. */
    OPT_QUEUE,
    OPT_HOLD,
    OPT_SWITCH_CAPACITY,
    OPT_TABLE_SIZE,
    OPT_IDLE_TIMEOUT,
    OPT_HARD_TIMEOUT,
    OPT_CONTROL_PATH,
    OPT_MESSAGE_DELAY,
    OPT_CONTROLLER_QUEUE,
    OPT_RETRY,
    OPT_POLL,
    OPT_LEARN_REVERSE,
    /* Those that commands list one by one. */
    OPT_CONTROLLER,
    OPT_DEADLINE,
    OPT_DETAILED_SOURCE,
    OPT_KEEP_FLOWS,
    OPT_CANDIDATES,
    OPT_RANK_BY,
    OPT_FACTORS,
    OPT_CENTER,
    OPT_RADII,
    OPT_CONTROLLERS,
    OPT_OBJECTIVE,
    OPT_METHOD,
    OPT_PARETO,
    OPT_MAX_LATENCY,
    OPT_EVALUATE,
    OPT_REQUIRE,
    OPT_EXCLUDE,
    OPT_FAILURES,
    OPT_OUTAGES,
    OPT_FAILING,
    OPT_TIME_LIMIT,
    OPT_RESTARTS,
    OPT_CHECKPOINT_EVERY,
    OPT_MOST_CONTROLLERS,
    OPT_ALGORITHM,
    OPT_PATHS,
    OPT_VIA,
    OPT_VIA_LINK,
    OPT_AVOID,
    OPT_AVOID_LINK,
    OPT_MIN_BANDWIDTH,
    OPT_MAX_HOPS,
    OPT_MAX_DELAY,
    OPT_BUDGET,
    OPT_FILTER_FIRST_K,
    OPT_DISJOINT,
    OPT_LINK,
    OPT_DETECTION_DELAY,
    OPT_SUBSCRIBERS,
    OPT_UNREACHABLE,
    OPT_THROUGH,
    OPT_FLOWS,
    OPT_DURATION,
    OPT_WARM_UP,
    OPT_SIMULATED_RUNS,
    OPT_SCHEME,
    OPT_SITES,
    OPT_MULTICAST,
    OPT_BALANCE,
    OPT_FAIL,
    OPT_FAIL_AT,
    OPT_RECOVERY,
    OPT_SQL,
    OPT_RUN,
    OPT_OTHER_RUN,
    OPT_FROM,
    OPT_TO,
    OPT_LIMIT,
    OPT_TO_FILE,
    OPT_EXPORT_FORMAT,
    OPT_SIZE,
    OPT_SIDE,
    OPT_LINK_LENGTH,
    OPT_DEGREE,
    OPT_ALPHA,
    OPT_PORTS,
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

typedef struct {
    const char *name; /* one letter for "-k" */
    OptionKind kind;
    const char *value;    /* its name in help; for a choice, "a|b|c" */
    const char *fallback; /* or NULL */
    const char *help;
    double least;
    double most;
    bool repeats;
} Option;

extern const Option OPTIONS[OPTION_COUNT];

typedef enum {
    GROUP_TRAFFIC,
    GROUP_EQUIPMENT,
    GROUP_MODEL,
    GROUP_INTERVALS,
    GROUP_IMPORT,
    GROUP_OUTPUT,
    GROUP_GENERAL,
    GROUP_COUNT
} GroupId;

typedef struct {
    const char *title;
    OptionId first;
    OptionId last;
} OptionGroup;

extern const OptionGroup OPTION_GROUPS[GROUP_COUNT];

static inline const char *option_dashes(const Option *option) {
    return option->name[1] ? "--" : "-";
}
/* Checks `text` against the option's kind and range, and gives its number in the kind's unit. */
MUST_CHECK Error *option_parse(const Option *option, const char *text, double *number);

#endif
