/* With Oslo-Bergen 305, Oslo-Stavanger 303 and Oslo-Total 608, the link to Total equals the rest of
 * Oslo's links. One pass sums each node's links, and a second gives each link's far end a vote if
 * the link is such a summary. A node with the vote of every other is a margin of the table. */
#include "formats/plausibility/totals.h"

/* Among fewer values, one is the sum or mean of others by chance too often. */
enum { FEWEST_SUMMARISED = 3, ENOUGH_FOR_ROUNDING = 5 };
enum { MOST_SUMMARY_ROWS = 4 };
static const double CLOSE = 0.003;
static const double CLOSE_IF_ROUNDED = 0.02;
/* Where all links are about equal, each is the mean of the others. */
static const double LEAST_SPREAD = 1.1;

/* A spreadsheet's mean leaves out blank cells but counts zeros, the diagonal's among them. */
typedef enum {
    SUM,
    MEAN_OF_LINKS,
    MEAN_WITH_DIAGONAL,
    MEAN_OF_ROW,
    MEAN_OF_OTHERS,
    SUMMARIES
} Summary;

typedef struct {
    double sum;
    double least;
    double most;
    uint32_t degree;
    uint32_t votes[SUMMARIES];
} Tally;

/* Its length, else its delay, else NaN. */
static double measure_of(const Link *link) {
    return fine_value(link->length_nm != NOT_GIVEN ? link->length_nm : link->delay_fs);
}

static void tally_add(Tally *tally, double measure) {
    if (tally->degree == 0 || measure < tally->least) {
        tally->least = measure;
    }
    if (measure > tally->most) {
        tally->most = measure;
    }
    tally->sum += measure;
    tally->degree++;
}

static Tally *tally_links(Pool *pool, const Topology *topology) {
    Tally *tallies = POOL_ARRAY(pool, Tally, topology->node_count);
    for (uint32_t i = 0; tallies && i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        tally_add(&tallies[link->source], measure_of(link));
        tally_add(&tallies[link->target], measure_of(link));
    }
    return tallies;
}

static bool could_summarise(const Tally *tally, uint32_t sites) {
    return tally->degree == sites && tally->most > LEAST_SPREAD * tally->least;
}

static void vote(const Tally *voter, double measure, uint32_t sites, Tally *candidate) {
    if (!could_summarise(candidate, sites)) {
        return;
    }
    const double divisors[SUMMARIES] = {[SUM] = 1,
                                        [MEAN_OF_LINKS] = voter->degree - 1,
                                        [MEAN_WITH_DIAGONAL] = voter->degree,
                                        [MEAN_OF_ROW] = sites,
                                        [MEAN_OF_OTHERS] = sites - 1};
    const double tolerance = sites >= ENOUGH_FOR_ROUNDING ? CLOSE_IF_ROUNDED : CLOSE;
    const double rest = voter->sum - measure;
    for (size_t kind = 0; kind < SUMMARIES; kind++) {
        if (rest > 0 && fabs(measure * divisors[kind] - rest) <= tolerance * rest) {
            candidate->votes[kind]++;
        }
    }
}

Error *check_summary_node(Draft *draft, const Topology *topology) {
    const uint32_t sites = topology->node_count - 1;
    if (topology->node_count <= FEWEST_SUMMARISED || draft->options->literal) {
        return NULL;
    }
    Tally *tallies = tally_links(draft->pool, topology);
    TRY(pool_check(draft->pool));
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        vote(&tallies[link->source], measure_of(link), sites, &tallies[link->target]);
        vote(&tallies[link->target], measure_of(link), sites, &tallies[link->source]);
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        for (size_t kind = 0; kind < SUMMARIES; kind++) {
            if (tallies[i].votes[kind] == sites && !node_located(&topology->nodes[i])) {
                DRAFT_WARN(draft, "summary-node",
                           "'%s' was read as a node, but its link to each node is the %s of that "
                           "node's other links; if it is no site, remove it from the file",
                           topology->nodes[i].name, kind == SUM ? "total" : "mean");
                return NULL;
            }
        }
    }
    return NULL;
}

static bool stands_alone(const Tally *tallies, const Link *link) {
    return tallies[link->source].degree == 1 && tallies[link->target].degree == 1;
}

static bool is_close(double measure, double summary) {
    return fabs(measure - summary) <= CLOSE * summary;
}

Error *check_summary_link(Draft *draft, const Topology *topology) {
    /* The most links that the other nodes can have, beside one that stands alone. */
    const double others = (double)topology->node_count - 2;
    if (topology->link_count > others * (others - 1) / 2 + 1) {
        return NULL;
    }
    const Tally *tallies = tally_links(draft->pool, topology);
    TRY(pool_check(draft->pool));
    Tally joined = {0};
    for (uint32_t i = 0; i < topology->link_count; i++) {
        if (!stands_alone(tallies, &topology->links[i])) {
            tally_add(&joined, measure_of(&topology->links[i]));
        }
    }
    const uint32_t alone = topology->link_count - joined.degree;
    if (joined.degree < FEWEST_SUMMARISED || draft->options->literal || alone == 0 ||
        alone > MOST_SUMMARY_ROWS) {
        return NULL;
    }
    const bool varied = joined.most > LEAST_SPREAD * joined.least;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        const bool is_total = joined.sum > 0 && is_close(measure_of(link), joined.sum);
        const bool is_mean = varied && is_close(measure_of(link), joined.sum / joined.degree);
        if ((is_total || is_mean) && stands_alone(tallies, link)) {
            DRAFT_WARN(draft, "summary-link",
                       "'%s' to '%s' was read as a link, but it is the %s of the others and joins "
                       "none of them; if it is no link, remove it from the file",
                       topology->nodes[link->source].name, topology->nodes[link->target].name,
                       is_total ? "total" : "mean");
            break;
        }
    }
    return NULL;
}
