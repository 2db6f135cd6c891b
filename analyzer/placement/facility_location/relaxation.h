/* The Lagrangian relaxation of the rule that each client is served once.
 *
 * Each client offers its multiplier, and a site collects from every client what that offer exceeds
 * the cost of serving it. The site's reduced cost is its opening cost less all that it collects.
 * The relaxed solution takes the sites of negative reduced cost, or as near as the limits on their
 * number allow, and the sum of the multipliers and of those reduced costs is a lower bound.
 *
 * Two clients offer 5 each. A site that opens for 4 and serves them for 1 and 3 has the reduced
 * cost 4 - 4 - 2 = -2, and one that opens for 6 and serves them for 7 and 2 has 6 - 3 = 3. The
 * bound is 10 - 2 = 8, and with the second site it would be 11. So an incumbent of 9 excludes that
 * site, which is variable fixing. */
#ifndef SDNSCOPE_PLACEMENT_FACILITY_LOCATION_RELAXATION_H
#define SDNSCOPE_PLACEMENT_FACILITY_LOCATION_RELAXATION_H

#include "placement/branch_and_bound/site_state.h"
#include "placement/facility_location/instance.h"

typedef struct {
    Facilities *instance;
    SiteState *state;      /* of the node at hand; borrowed */
    double *most;          /* by client: a higher multiplier would raise no bound */
    double *reduced_cost;  /* by site, as are the next two */
    double *selected;      /* 1 or 0 */
    double *mean_selected; /* over recent solutions: an estimate of the linear optimum */
    uint32_t *picks;       /* the relaxed solution, with the node's chosen sites first */
    uint32_t count;
    uint32_t chosen_count;
    Keyed *undecided; /* by reduced cost; the selected ones first */
    uint32_t undecided_count;
    double bound;
} FacilityRelaxation;

/* Failures are remembered by the pool. */
FacilityRelaxation facility_relaxation_make(Facilities *instance);
/* Turns to a node, and lowers its multipliers to `most`. False where it is infeasible. */
bool facility_relaxation_enter(FacilityRelaxation *relaxation, SiteState *state,
                               double *multipliers);
/* Returns the bound. `subgradient` may be NULL. Linear in the arcs under the multipliers. */
double facility_relaxation_solve(FacilityRelaxation *relaxation, const double *multipliers,
                                 double *subgradient);
/* Fixes each site whose other state would lift the last bound above `cutoff`. Returns how many. */
uint32_t facility_relaxation_fix(FacilityRelaxation *relaxation, double cutoff);

#endif
