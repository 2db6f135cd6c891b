#include "formats/draft/bundle.h"

#include <stdlib.h>

static const double BPS_PER_MBPS = 1e6;
/* Spreadsheet formulas can round mirror cells differently in their last digits. */
static const double MIRROR_TOLERANCE = 1e-12;

bool measures_differ(int64_t a, int64_t b) {
    if (a == NOT_GIVEN || b == NOT_GIVEN) {
        return false;
    }
    return (double)llabs(a - b) > MIRROR_TOLERANCE * (double)a + 1;
}

/* An absent value counts as less than any. */
static double field_or_least(const Link *link, LinkField field) {
    return fmax(link->field[field], -1);
}

static double cost_there_and_back(const Link *link) {
    return link_value(link, LINK_COST, false) + link_value(link, LINK_COST, true);
}

/* A total order, so that the link kept from a bundle does not depend on the file's order.
 * As unsigned numbers, NOT_GIVEN sorts last. */
static bool shorter(const Link *a, const Link *b) {
    if (a->length_nm != b->length_nm) {
        return (uint64_t)a->length_nm < (uint64_t)b->length_nm;
    }
    if (a->delay_fs != b->delay_fs) {
        return (uint64_t)a->delay_fs < (uint64_t)b->delay_fs;
    }
    const double smaller_wins[][2] = {{cost_there_and_back(a), cost_there_and_back(b)},
                                      {a->field[LINK_COST], b->field[LINK_COST]},
                                      {a->field[LINK_SOURCE_PORT], b->field[LINK_SOURCE_PORT]},
                                      {a->field[LINK_TARGET_PORT], b->field[LINK_TARGET_PORT]}};
    for (size_t i = 0; i < COUNT_OF(smaller_wins); i++) {
        const double x = fmin(smaller_wins[i][0], INFINITY);
        const double y = fmin(smaller_wins[i][1], INFINITY);
        if (x != y) {
            return x < y;
        }
    }
    static const LinkField larger_wins[] = {LINK_BANDWIDTH, LINK_LOAD, LINK_PARALLEL,
                                            LINK_REVERSE_BANDWIDTH, LINK_REVERSE_LOAD};
    for (size_t i = 0; i < COUNT_OF(larger_wins); i++) {
        const double x = field_or_least(a, larger_wins[i]);
        const double y = field_or_least(b, larger_wins[i]);
        if (x != y) {
            return x > y;
        }
    }
    return false;
}

/* That of the narrower direction. */
static double width_of(const Link *link) {
    return fmin(field_or_least(link, LINK_BANDWIDTH), link->field[LINK_REVERSE_BANDWIDTH]);
}

static bool preferred(const Link *a, const Link *b, ParallelRule rule) {
    const double width_a = width_of(a);
    const double width_b = width_of(b);
    if (rule == PARALLEL_WIDEST && width_a != width_b) {
        return width_a > width_b;
    }
    return shorter(a, b);
}

/* The sum is NaN until a rate is given. */
static double add_rate(double sum_bps, double mbps) {
    if (isnan(mbps)) {
        return sum_bps;
    }
    return fmax(sum_bps, 0) + round(mbps * BPS_PER_MBPS);
}

static void compare_member(Bundle *bundle, const Link *link) {
    bundle->unequal |= measures_differ(bundle->length_nm, link->length_nm) ||
                       measures_differ(bundle->delay_fs, link->delay_fs) ||
                       islessgreater(bundle->cost, link->field[LINK_COST]);
    if (link->length_nm != NOT_GIVEN) {
        bundle->length_nm = link->length_nm;
    }
    if (link->delay_fs != NOT_GIVEN) {
        bundle->delay_fs = link->delay_fs;
    }
    if (!isnan(link->field[LINK_COST])) {
        bundle->cost = link->field[LINK_COST];
    }
}

void bundle_add(Bundle *bundle, DraftLink listed, ParallelRule rule) {
    link_orient(&listed.link);
    if (bundle->count == 0) {
        *bundle = (Bundle){.kept = listed,
                           .bandwidth_bps = NAN,
                           .load_bps = NAN,
                           .length_nm = NOT_GIVEN,
                           .delay_fs = NOT_GIVEN,
                           .cost = NAN};
    } else if (preferred(&listed.link, &bundle->kept.link, rule)) {
        bundle->kept = listed;
    }
    compare_member(bundle, &listed.link);
    bundle->count++;
    bundle->bandwidth_bps = add_rate(bundle->bandwidth_bps, listed.link.field[LINK_BANDWIDTH]);
    bundle->load_bps = add_rate(bundle->load_bps, listed.link.field[LINK_LOAD]);
    bundle->members += fmax(listed.link.field[LINK_PARALLEL], 1);
}

Link bundle_link(const Bundle *bundle, ParallelRule rule) {
    Link link = bundle->kept.link;
    if (bundle_sums(rule) && bundle->count > 1) {
        link.field[LINK_BANDWIDTH] =
            bundle->bandwidth_bps > 0 ? bundle->bandwidth_bps / BPS_PER_MBPS : NAN;
        link.field[LINK_LOAD] = bundle->load_bps / BPS_PER_MBPS;
        link.field[LINK_PARALLEL] = bundle->members;
    }
    return link;
}

int64_t measures_reconcile(int64_t a, int64_t b, Asymmetric rule) {
    if (a == NOT_GIVEN) {
        return b;
    }
    if (b == NOT_GIVEN) {
        return a;
    }
    if (rule == ASYMMETRIC_MEAN) {
        return (a + b) / 2;
    }
    if (rule == ASYMMETRIC_MAX) {
        return a > b ? a : b;
    }
    return a < b ? a : b;
}
