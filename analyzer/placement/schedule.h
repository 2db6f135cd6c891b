/* Chooses a method for each k and objective, and shares out the time or the effort. */
#ifndef SDNSCOPE_PLACEMENT_SCHEDULE_H
#define SDNSCOPE_PLACEMENT_SCHEDULE_H

#include "placement/request.h"

typedef struct {
    const Problem *problem;
    const PlaceRequest *request;
    size_t shares_left; /* of the time: one for each k and objective, and each searched front */
    double overdue_s;   /* on clock_seconds: no search starts after this. It may be infinite */
} Schedule;

/* Every search has a first step that no deadline stops. So that many of them do not add up, none
 * starts once the time limit is well past. */
void schedule_limit_overrun(Schedule *schedule);
bool schedule_is_overdue(const Schedule *schedule);

bool schedule_wants_front(const Schedule *schedule, uint32_t k);
/* For one of `all`, the objectives at this k. `asked` may be METHOD_AUTO; the result is not. */
Method schedule_method(const Schedule *schedule, const Objectives *all, const Objective *objective,
                       uint32_t k, Method asked);

/* Each takes its shares of the time under --time-limit, and else gives a count of operations. */
Budget schedule_solving(Schedule *schedule, const Objective *objective, Method method,
                        Method asked);
Budget schedule_enumeration(Schedule *schedule, const Objectives *enumerated);
Budget schedule_front_search(Schedule *schedule);
Budget schedule_fewest(Schedule *schedule);

/* The first part of a solving's budget, for a bound. */
Budget budget_for_bound(Budget solving);
/* First parts of an enumeration's budget, for a guess at one objective's best and for its bound. */
Budget budget_for_guess(const Problem *problem, const Objectives *enumerated, uint32_t k,
                        Budget enumeration);
Budget budget_for_enumeration_bound(const Problem *problem, const Objectives *enumerated,
                                    uint32_t k, Budget enumeration);

#endif
