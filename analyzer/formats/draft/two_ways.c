#include "formats/draft/two_ways.h"

#include "base/text.h"

static void note_one_sided(Draft *draft, LinkField field) {
    DRAFT_NOTE(draft, "one-direction-given",
               "where only one direction of a link has a %s, it holds for both",
               LINK_FIELD_NAMES[field]);
}

void two_ways_join(Draft *draft, Link *link, const Link *back) {
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        const double there = link->field[field];
        const double home = link_value(back, field, true);
        if (isnan(there) != isnan(home)) {
            note_one_sided(draft, field);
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
    ways->differing += link_directions_differ(link);
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        if (isnan(link->field[link_reverse_field(field)])) {
            continue;
        }
        ways->differs[field] = true;
        if (!ways->example) {
            ways->example = describe(ways, link, field, last->place);
        }
        if (options->asymmetric_given) {
            const double value = merged_value(link, field, options->asymmetric, &last->link);
            link_set_values(link, field, value, value);
        }
    }
}

Error *two_ways_report(const TwoWays *ways) {
    Draft *draft = ways->draft;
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
    if (!options->asymmetric_given) {
        DRAFT_NOTE(draft, "directions-kept", "%s, and each keeps its own", finding);
        return NULL;
    }
    if (options->asymmetric == ASYMMETRIC_ERROR) {
        return error_new("%s: %s. Leave out --asymmetric to keep both, or merge them with "
                         "--asymmetric min|max|mean|last",
                         finding, ways->example);
    }
    import_use(options, USE_ASYMMETRIC);
    DRAFT_NOTE(draft, "directions-merged", "%s, and were merged by --asymmetric %s", finding,
               word_at(draft->pool, ASYMMETRIC_CHOICES, (int)options->asymmetric));
    return NULL;
}
