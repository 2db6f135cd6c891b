/* Progress of a search that ends when its operations are spent. */
#ifndef SDNSCOPE_ROUTING_STEERING_EFFORT_H
#define SDNSCOPE_ROUTING_STEERING_EFFORT_H

#include "placement/budget.h"

/* Under a deadline, the clock gives the share instead. */
static inline void report_effort(const char *label, const Budget *whole, const Budget *left,
                                 double started_s) {
    if (!isfinite(whole->deadline_s)) {
        progress_report(label, 1 - left->operations / whole->operations, started_s);
    }
}

#endif
