/* An SNDlib file, native or XML, as a file of flows: one of its matrices of demands, which has no
 * links, or a whole network. */
#ifndef SDNSCOPE_FORMATS_GRAPHS_SNDLIB_DEMANDS_H
#define SDNSCOPE_FORMATS_GRAPHS_SNDLIB_DEMANDS_H

#include "formats/draft/draft.h"

/* Whether the text is of a kind that holds SNDlib's demands, even if it lists none. */
bool sndlib_has_demands(const char *text);
/* Fills `draft->demands` with at least one, in Mbit/s, and notes the unit in the draft. Their ends
 * are named as in the file, and may be the same node. `given_mbps` is the user's unit, which
 * overrules the file's, or 0. */
MUST_CHECK Error *sndlib_demands_read(Draft *draft, const char *text, double given_mbps,
                                      bool *states_unit);

#endif
