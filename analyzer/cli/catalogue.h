/* Every command. */
#ifndef SDNSCOPE_CLI_CATALOGUE_H
#define SDNSCOPE_CLI_CATALOGUE_H

#include "cli/command.h"

extern const Command STUDY_COMMAND;
extern const Command ANALYZE_COMMAND;
extern const Command STATE_COMMAND;
extern const Command SWEEP_COMMAND;
extern const Command SCALE_COMMAND;
extern const Command DEPTH_COMMAND;
extern const Command PLACE_COMMAND;
extern const Command SCORE_COMMAND;
extern const Command TRAFFIC_COMMAND;
extern const Command ROUTE_COMMAND;
extern const Command POLICIES_COMMAND;
extern const Command FAILURES_COMMAND;
extern const Command MULTICAST_COMMAND;
extern const Command DOMAINS_COMMAND;
extern const Command RULES_COMMAND;
extern const Command SIMULATE_COMMAND;
extern const Command COMPARE_COMMAND;
extern const Command REPORT_COMMAND;
extern const Command INFO_COMMAND;
extern const Command IMPORT_COMMAND;
extern const Command EXPORT_COMMAND;
extern const Command GENERATE_COMMAND;
extern const Command LIST_COMMAND;
extern const Command QUERY_COMMAND;
extern const Command REMOVE_COMMAND;
extern const Command COMPLETION_COMMAND;

/* In the order of help. */
extern const Command *const COMMANDS[];
extern const size_t COMMAND_COUNT;

/* The error suggests the nearest name. */
MUST_CHECK Error *command_find(const char *name, const Command **command);

#endif
