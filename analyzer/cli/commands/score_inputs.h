/* The networks that `score` is given, each with its rows of --placements. */
#ifndef SDNSCOPE_CLI_COMMANDS_SCORE_INPUTS_H
#define SDNSCOPE_CLI_COMMANDS_SCORE_INPUTS_H

#include "cli/session.h"
#include "study/score.h"

typedef struct {
    const char *operand;
    const char *name; /* the topology's, or the operand where that would be ambiguous */
    Topology stored;  /* as in the session */
    Topology topology;
    const char *failure; /* why it cannot be read; or NULL */
    uint32_t twin;       /* the first input with the same content, which may be itself */
    GivenPlacements given;
} ScoreInput;

typedef struct {
    ScoreInput *items;
    size_t count;
} ScoreInputs;

/* Reads all the files before anything is solved, so that a wrong name costs no time. A lone network
 * becomes the session's, as in other commands, and a fault in it is an error. */
MUST_CHECK Error *score_inputs_read(Session *session, ScoreInputs *inputs);

#endif
