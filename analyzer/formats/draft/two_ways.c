#include "formats/draft/two_ways.h"

#include "base/text.h"

static void warn_one_sided(Draft *draft, LinkField field) {
    DRAFT_WARN(draft, "one-direction-given",
               "where only one direction of a link has a %s, it holds for both; give the other "
               "its own%s",
               LINK_FIELD_NAMES[field], field == LINK_BANDWIDTH ? ", above 0" : ", which may be 0");
}

DraftLink two_ways_one(DraftLink listed, bool backward) {
    const Link given = listed.link;
    Link *link = &listed.link;
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        link_set_values(link, field, link_value(&given, field, backward), NAN);
    }
    if (backward) {
        link->source = given.target;
        link->target = given.source;
        link->field[LINK_SOURCE_PORT] = given.field[LINK_TARGET_PORT];
        link->field[LINK_TARGET_PORT] = given.field[LINK_SOURCE_PORT];
    }
    listed.one_way = true;
    return listed;
}

static bool is_closed(const Link *link, bool backward) {
    return link_value(link, LINK_COST, backward) < 0 ||
           link_value(link, LINK_BANDWIDTH, backward) < 0;
}

bool two_ways_open(Draft *draft, DraftLink *listed) {
    Link *link = &listed->link;
    if (link->field[LINK_REVERSE_BANDWIDTH] == 0) {
        link->field[LINK_REVERSE_BANDWIDTH] = NAN;
        if (link->field[LINK_BANDWIDTH] > 0) {
            warn_one_sided(draft, LINK_BANDWIDTH);
        }
    }
    const bool closed = is_closed(link, false);
    if (closed && is_closed(link, true)) {
        DRAFT_WARN(draft, "closed-links",
                   "links with a negative cost or bandwidth in both directions were left out");
        return false;
    }
    if (closed || is_closed(link, true)) {
        *listed = two_ways_one(*listed, closed);
    }
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        if (isnan(link->field[field]) && !isnan(link_value(link, field, true))) {
            link->field[field] = link_value(link, field, true);
            link->field[link_reverse_field(field)] = NAN;
            warn_one_sided(draft, field);
        }
    }
    return true;
}

Error *two_ways_unit_missing(const char *stated, const char *bare) {
    return error_new("'%s' has a unit, but '%s', for the other direction, has none; write the "
                     "unit in both names",
                     stated, bare);
}

void two_ways_join(Draft *draft, Link *link, const Link *back) {
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        const double there = link->field[field];
        const double home = link_value(back, field, true);
        if (isnan(there) != isnan(home)) {
            warn_one_sided(draft, field);
        }
        link_set_values(link, field, there, home);
    }
    for (LinkField field = LINK_SOURCE_PORT; field <= LINK_PARALLEL; field++) {
        const double ours = link->field[field];
        const double theirs = back->field[field];
        const bool larger = field == LINK_PARALLEL;
        link->field[field] = larger ? fmax(ours, theirs) : fmin(ours, theirs);
        if (islessgreater(ours, theirs)) {
            DRAFT_NOTE(draft, "directions-differ",
                       "where a link's two directions differ in %s, the %s was kept",
                       LINK_FIELD_NAMES[field], larger ? "larger" : "smaller");
        }
    }
}

static const char *describe(const TwoWays *ways, const Link *link, LinkField field, Place place) {
    Pool *pool = ways->draft->pool;
    const Node *nodes = ways->topology->nodes;
    return pool_format(pool, "%s is %.15g from %s to %s and %.15g back%s", LINK_FIELD_NAMES[field],
                       link_value(link, field, false), nodes[link->source].name,
                       nodes[link->target].name, link_value(link, field, true),
                       place.line > 0 ? pool_format(pool, " (%s)", draft_place(ways->draft, place))
                                      : "");
}

/* Of a listing that gives both directions, its way back counts as the later. */
static double later_value(const Link *link, LinkField field, const Link *last) {
    const bool listed_backward = last->source > last->target;
    const bool gives_both = !isnan(last->field[link_reverse_field(field)]);
    return link_value(link, field, listed_backward != gives_both);
}

static double merged_value(const Link *link, LinkField field, Asymmetric rule, const Link *last) {
    const double there = link_value(link, field, false);
    const double home = link_value(link, field, true);
    if (rule == ASYMMETRIC_LAST) {
        return later_value(link, field, last);
    }
    if (rule == ASYMMETRIC_MEAN) {
        return (there + home) / 2;
    }
    return rule == ASYMMETRIC_MAX ? fmax(there, home) : fmin(there, home);
}

void two_ways_settle(TwoWays *ways, Link *link, const DraftLink *last) {
    const ImportOptions *options = ways->draft->options;
    bool differs = false;
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        link_set_values(link, field, link->field[field], link_value(link, field, true));
        if (isnan(link->field[link_reverse_field(field)])) {
            continue;
        }
        differs = true;
        ways->differs[field] = true;
        if (!ways->example) {
            ways->example = describe(ways, link, field, last->place);
        }
        if (options->asymmetric_fields) {
            const double value = merged_value(link, field, options->asymmetric, &last->link);
            link_set_values(link, field, value, value);
        }
    }
    ways->differing += differs;
}

static Error *report_one_way(const TwoWays *ways) {
    Draft *draft = ways->draft;
    const Link *link = &ways->first_one_way.link;
    const char *finding = pool_format(
        draft->pool, "a negative cost or bandwidth makes %zu link%s one-way, such as %s to %s (%s)",
        ways->one_way, plural(ways->one_way), ways->topology->nodes[link->source].name,
        ways->topology->nodes[link->target].name, draft_place(draft, ways->first_one_way.place));
    if (draft->options->asymmetric_fields && draft->options->asymmetric == ASYMMETRIC_ERROR) {
        return error_new("%s. Leave out --asymmetric to open the way back", finding);
    }
    DRAFT_WARN(draft, "one-way-opened",
               "%s; links are two-way here, so the way back was opened with the same values. To "
               "keep routes off it, give it a high cost",
               finding);
    return NULL;
}

Error *two_ways_report(const TwoWays *ways) {
    Draft *draft = ways->draft;
    if (ways->one_way > 0) {
        TRY(report_one_way(ways));
    }
    if (ways->differing == 0) {
        return NULL;
    }
    Text fields = {.pool = draft->pool};
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        if (ways->differs[field]) {
            text_join(&fields, " or ", LINK_FIELD_NAMES[field]);
        }
    }
    const char *finding =
        pool_format(draft->pool, "the directions of %zu link%s differ in %s", ways->differing,
                    plural(ways->differing), text_string(&fields));
    const ImportOptions *options = draft->options;
    if (!options->asymmetric_fields) {
        DRAFT_NOTE(draft, "directions-kept", "%s, and each keeps its own", finding);
        return NULL;
    }
    if (options->asymmetric == ASYMMETRIC_ERROR) {
        return error_new("%s: %s. Leave out --asymmetric to keep both, or merge them with "
                         "--asymmetric min|max|mean|last",
                         finding, ways->example);
    }
    import_use(options, USE_ASYMMETRIC);
    DRAFT_NOTE(draft, "directions-merged",
               "%s, and were merged by --asymmetric %s; --keep-directions keeps both", finding,
               word_at(draft->pool, ASYMMETRIC_CHOICES, (int)options->asymmetric));
    return NULL;
}
