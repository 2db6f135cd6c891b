#include "report/table_titles.h"

#include "base/text.h"
#include "report/readable.h"

static const struct {
    const char *command;
    const char *table;
    const char *title;
} TITLES[] = {
    {"study", "headline", "The main results"},
    {"info", "topology", "The network in numbers"},
    {"info", "reading", "How the file was read"},
    {"analyze", "reduction", "What source routing saves"},
    {"analyze", "summary", "Set-up time in each scheme"},
    {"analyze", "sources", "Set-up time from each source"},
    {"analyze", "destinations", "Set-up time to each destination"},
    {"analyze", "masters", "Each switch's master"},
    {"sweep", "placements", "Every site as the controller"},
    {"sweep", "reduction", "What source routing saves, over the sites"},
    {"sweep", "robustness", "How each site fares over the runs"},
    {"sweep", "summary", "The best and the worst sites"},
    {"sweep", "tradeoff", "Each site's distance from the best"},
    {"state", "summary", "State in each scheme"},
    {"state", "sources", "State for the flows of each source"},
    {"state", "switches", "Flow-table entries at each switch"},
    {"scale", "slopes", "How fast set-up time grows"},
    {"scale", "scale", "Set-up time at each size"},
    {"place", "best", "The best placements"},
    {"place", "stability", "How stable the placements are over the runs"},
    {"place", "fewest", "The fewest controllers that meet the limits"},
    {"place", "limits", "The limits on a placement"},
    {"place", "controllers", "The chosen controllers"},
    {"place", "assignment", "Each switch's master"},
    {"place", "pareto", "The Pareto front"},
    {"score", "summary", "Gaps by label"},
    {"score", "sizes", "Gaps by number of controllers"},
    {"score", "scores", "Each placement's score"},
    {"score", "failed", "Files that were left out"},
    {"score", "repairs", "How the files were read"},
    {"depth", "depths", "Set-up time at each depth of the header"},
    {"simulate", "sweep", "Both schemes in each case"},
    {"simulate", "reduction", "What source routing saves"},
    {"simulate", "summary", "Set-up time, delay and loss"},
    {"simulate", "metrics", "Each measure over the runs"},
    {"simulate", "controller", "At each controller"},
    {"simulate", "switches", "At each switch"},
    {"simulate", "links", "On each link"},
    {"simulate", "analysis", "Simulation against analysis"},
    {"simulate", "sources", "Set-up time from each source"},
    {"compare", "summary", "Reductions across the networks"},
    {"compare", "networks", "Each network's reductions"},
    {"compare", "failed", "Files that were left out"},
    {"compare", "repairs", "How the files were read"},
    {"failures", "summary", "Recovery in each scheme"},
    {"failures", "outages", "Outages, the worst first"},
    {"failures", "links", "Each link's failure and detour"},
    {"failures", "masters", "Masters after an outage"},
    {"traffic", "steering", "The peak before and after steering"},
    {"traffic", "waypoints", "The steered flows"},
    {"traffic", "setup", "Entries and set-up time, direct and steered"},
    {"traffic", "summary", "The traffic in all"},
    {"traffic", "links", "The load on each link"},
    {"multicast", "summary", "The trees compared"},
    {"multicast", "tree", "The links of each tree"},
    {"multicast", "subscribers", "Each subscriber"},
    {"domains", "paths", "Paths through the domains"},
    {"domains", "rules", "The rules of the chosen path"},
    {"domains", "balance", "The strategies compared"},
    {"domains", "links", "The load on each link"},
    {"policies", "policies", "The routing policies compared"},
};

const char *table_title(Pool *pool, const char *command, const char *table) {
    for (size_t i = 0; i < COUNT_OF(TITLES); i++) {
        if (same_text(TITLES[i].command, command) && same_text(TITLES[i].table, table)) {
            return TITLES[i].title;
        }
    }
    return column_title(pool, table);
}
