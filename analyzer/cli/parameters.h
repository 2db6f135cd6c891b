/* Options as an analysis's parameters. */
#ifndef SDNSCOPE_CLI_PARAMETERS_H
#define SDNSCOPE_CLI_PARAMETERS_H

#include "cli/flow_options.h"
#include "cli/node_options.h"
#include "cli/option_values.h"
#include "cli/session.h"

/* Where an option implies runs, and --runs is not given. */
enum { USUAL_RUNS = 100 };

/* Its flows are all pairs of switches, whatever --flows says. */
Model session_model(const Session *session);
MUST_CHECK Error *session_model_with_flows(Session *session, Model *model);
/* Builds the network in the session's pool, and notes the model in force. */
MUST_CHECK Error *session_network(Session *session, const Network **network);
/* Notes the depth limit, if there is one. */
void session_note_header(Session *session);
/* Notes the whole model. `topology` may be NULL. */
void session_note_model(Session *session, const Topology *topology);
/* The part of that which is not about headers. */
void session_note_delays(Session *session, const Topology *topology);
MUST_CHECK Error *session_sampling(Session *session, Sampling *sampling);
/* --controller; else, in a study of --candidates without --masters, the one with the least mean
 * latency. */
MUST_CHECK Error *option_controllers(Session *session, NodeSet *nodes);
/* Numbers split at commas, each parsed as `item` says. */
MUST_CHECK Error *option_numbers(Session *session, OptionId id, Option item, const char *bare_unit,
                                 double **numbers, size_t *count);

#endif
