#include "placement/objectives/list.h"

#include "base/text.h"
#include "model/setup.h"

extern const Objective OBJECTIVE_BETWEEN_MEAN, OBJECTIVE_BETWEEN_WORST;
extern const Objective OBJECTIVE_IMBALANCE, OBJECTIVE_LATENCY_TOTAL;

/* Add at the end: checkpoints know an objective by its position. */
static const Objective *const ROWS[] = {
    &OBJECTIVE_LATENCY_MEAN,
    &OBJECTIVE_LATENCY_WORST,
    &OBJECTIVE_HOP_BY_HOP_MEAN,
    &OBJECTIVE_HOP_BY_HOP_WORST,
    &OBJECTIVE_SOURCE_ROUTED_MEAN,
    &OBJECTIVE_SOURCE_ROUTED_WORST,
    &OBJECTIVE_BETWEEN_MEAN,
    &OBJECTIVE_BETWEEN_WORST,
    &OBJECTIVE_IMBALANCE,
    &OBJECTIVE_FAILOVER,
    &OBJECTIVE_CUT_OFF,
    &OBJECTIVE_REACTION_MEAN,
    &OBJECTIVE_LATENCY_TOTAL,
    &OBJECTIVE_SITE_COST,
};
enum { ROW_COUNT = sizeof ROWS / sizeof(const Objective *) };
_Static_assert((int)ROW_COUNT <= (int)MOST_OBJECTIVES, "raise MOST_OBJECTIVES");

const Objective *objective_under(const Model *model, const Objective *objective) {
    if (setup_waits_for_none(model, SOURCE_ROUTED)) {
        return objective;
    }
    if (objective == &OBJECTIVE_SOURCE_ROUTED_MEAN) {
        return &OBJECTIVE_RELAYED_MEAN;
    }
    if (objective == &OBJECTIVE_SOURCE_ROUTED_WORST) {
        return &OBJECTIVE_RELAYED_WORST;
    }
    return objective;
}

Objectives objectives_all(void) {
    Objectives all = {.count = ROW_COUNT};
    for (size_t i = 0; i < ROW_COUNT; i++) {
        all.items[i] = ROWS[i];
    }
    return all;
}

Objectives objectives_general(void) {
    Objectives general = {.count = 0};
    for (size_t i = 0; i < ROW_COUNT; i++) {
        if (!ROWS[i]->outside_all) {
            general.items[general.count++] = ROWS[i];
        }
    }
    return general;
}

uint32_t objective_number(const Objective *objective) {
    uint32_t number = 0;
    while (number < ROW_COUNT && !same_text(ROWS[number]->name, objective->name)) {
        number++;
    }

    return number;
}

const Objective *objective_named(const char *name) {
    for (size_t i = 0; i < ROW_COUNT; i++) {
        if (word_in(name, ROWS[i]->name)) {
            return ROWS[i];
        }
    }
    return NULL;
}

const char *objective_names(Pool *pool) {
    Text names = {.pool = pool};
    for (size_t i = 0; i < ROW_COUNT; i++) {
        text_add(&names, i > 0 ? "|" : "");
        text_add(&names, ROWS[i]->name);
    }
    return text_string(&names);
}
