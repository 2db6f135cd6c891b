/* An objective that is a weighted sum of others, such as latency-worst+0.25*inter-controller-worst.
 */
#ifndef SDNSCOPE_PLACEMENT_OBJECTIVES_SUM_H
#define SDNSCOPE_PLACEMENT_OBJECTIVES_SUM_H

#include "placement/objective.h"

/* One objective's name, or a sum. A sum comes from `pool`. `option` is named in an error. */
MUST_CHECK Error *objective_parse(Pool *pool, const char *text, const char *option,
                                  const Objective **objective);
/* The row, or the sum of rows, that scores `objective` under this model. */
MUST_CHECK Error *objective_fit_to_model(Pool *pool, const Model *model,
                                         const Objective **objective);

#endif
