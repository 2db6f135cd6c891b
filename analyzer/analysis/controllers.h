/* Where an analysis puts the controller when the user names none. */
#ifndef SDNSCOPE_ANALYSIS_CONTROLLERS_H
#define SDNSCOPE_ANALYSIS_CONTROLLERS_H

#include "analysis/sampling.h"
#include "model/control.h"

typedef enum { BY_MEAN, BY_WORST, CRITERION_COUNT } Criterion;

/* What searches of one network under one sampling have found, so that none is made twice. It starts
 * as zeros. Wherever it is asked for, it may be NULL. */
typedef struct {
    bool known[CRITERION_COUNT];
    uint32_t site[CRITERION_COUNT];
} BestSites;

enum { MOST_NODES_SEARCHED_IN_FULL = 2000 };

/* The candidate with the least weighted mean or worst latency; the first by name on a tie. With
 * --sample on a large network, the latency to a sample of nodes stands in. That sample is drawn
 * apart from the sources: a site chosen to suit them would flatter their times. A network without a
 * candidate still has a centre, so there any node will do. */
MUST_CHECK Error *controllers_best_site(const Network *network, const Sampling *sampling,
                                        Criterion criterion, BestSites *found, uint32_t *site);

/* The given controllers, or the best single site with a note that says so. `assigned` is as for
 * control_plane_assign. */
MUST_CHECK Error *controllers_choose(const Network *network, NodeSet given,
                                     const uint32_t *assigned, const Sampling *sampling,
                                     BestSites *found, Results *results, ControlPlane *control);
/* The same with the nearest masters, where nothing is known yet. */
MUST_CHECK Error *analyze_control_plane(const Network *network, NodeSet given,
                                        const Sampling *sampling, Results *results,
                                        ControlPlane *control);

#define NOTE_SEVERAL_CONTROLLERS "several-controllers"
#define NOTE_SEVERAL_CONTROLLERS_TEXT                                                              \
    "installs at another controller's switches go by way of that controller, which is our own "    \
    "extension of the model; it lengthens hop-by-hop set-up, and so raises the reduction"

/* Gives that note where `count` is more than 1, as controllers_choose does. */
void controllers_note_several(uint32_t count, Results *results);

#endif
