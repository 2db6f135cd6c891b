#include "cli/catalogue.h"

#include "base/text.h"

const Command *const COMMANDS[] = {
    &STUDY_COMMAND,     &ANALYZE_COMMAND,  &STATE_COMMAND,     &SWEEP_COMMAND,   &SCALE_COMMAND,
    &DEPTH_COMMAND,     &PLACE_COMMAND,    &SCORE_COMMAND,     &TRAFFIC_COMMAND, &ROUTE_COMMAND,
    &POLICIES_COMMAND,  &FAILURES_COMMAND, &MULTICAST_COMMAND, &DOMAINS_COMMAND, &RULES_COMMAND,
    &SIMULATE_COMMAND,  &COMPARE_COMMAND,  &REPORT_COMMAND,    &INFO_COMMAND,    &IMPORT_COMMAND,
    &EXPORT_COMMAND,    &GENERATE_COMMAND, &LIST_COMMAND,      &QUERY_COMMAND,   &REMOVE_COMMAND,
    &COMPLETION_COMMAND};
const size_t COMMAND_COUNT = COUNT_OF(COMMANDS);

Error *command_find(const char *name, const Command **command) {
    const Command *nearest = COMMANDS[0];
    for (size_t i = 1; i < COMMAND_COUNT; i++) {
        if (text_distance(name, COMMANDS[i]->name) < text_distance(name, nearest->name)) {
            nearest = COMMANDS[i];
        }
    }
    *command = nearest;
    if (same_text(name, nearest->name)) {
        return NULL;
    }
    if (text_distance(name, nearest->name) <= MOST_SLIPS) {
        return error_usage("there is no command '%s'; did you mean '%s'?", name, nearest->name);
    }
    return error_usage("there is no command '%s'; `sdnscope --help` lists them", name);
}
