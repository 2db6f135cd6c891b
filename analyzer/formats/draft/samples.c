#include "formats/draft/samples.h"

#include "base/sort.h"
#include "base/text.h"

#include <stdlib.h>

typedef struct {
    uint64_t pair;
    Link link; /* with its lower end first */
    const DraftLink *listed;
} Sample;

/* As an unsigned number, a lost sample's NOT_GIVEN sorts last. */
static uint64_t measure_of(const Link *link) {
    return (uint64_t)(link->delay_fs != NOT_GIVEN ? link->delay_fs : link->length_nm);
}

/* A total order, so that the sample kept does not depend on the file's. */
static int by_pair_and_measure(const void *first, const void *second) {
    const Sample *a = first;
    const Sample *b = second;
    int order = COMPARE(a->pair, b->pair);
    order = order ? order : COMPARE(measure_of(&a->link), measure_of(&b->link));
    order = order ? order : COMPARE(a->link.length_nm, b->link.length_nm);
    for (size_t i = 0; order == 0 && i < LINK_FIELD_COUNT; i++) {
        order = COMPARE(fmax(a->link.field[i], -1), fmax(b->link.field[i], -1));
    }
    return order;
}

static Sample *sorted_samples(const Draft *draft, bool pooled) {
    Sample *samples = POOL_ARRAY(draft->pool, Sample, draft->link_count + 1);
    for (size_t i = 0; samples && i < draft->link_count; i++) {
        const DraftLink *listed = &draft->links[i];
        samples[i] = (Sample){.link = listed->link, .listed = listed};
        link_orient(&samples[i].link);
        const Link *ends =
            pooled || draft->pairs == PAIRS_PARALLEL ? &samples[i].link : &listed->link;
        samples[i].pair = (uint64_t)ends->source * MAX_NODES + ends->target;
    }
    if (samples) {
        qsort(samples, draft->link_count, sizeof *samples, by_pair_and_measure);
    }
    return samples;
}

static size_t count_of_pair(const Draft *draft, const Sample *samples, size_t start) {
    size_t end = start;
    while (end < draft->link_count && samples[end].pair == samples[start].pair) {
        end++;
    }
    return end - start;
}

Error *draft_count_listings(Draft *draft, Listings *listings) {
    const Sample *samples = sorted_samples(draft, false);
    TRY(pool_check(draft->pool));
    *listings = (Listings){.least = draft->link_count};
    for (size_t start = 0, count = 0; start < draft->link_count; start += count) {
        count = count_of_pair(draft, samples, start);
        listings->least = count < listings->least ? count : listings->least;
        listings->most = count > listings->most ? count : listings->most;
    }
    return NULL;
}

static DraftLink median_of(const Sample *samples, size_t count) {
    while (count > 1 && !link_measured(&samples[count - 1].link)) {
        count--;
    }
    DraftLink median = *samples[(count - 1) / 2].listed;
    const Link *upper = &samples[count / 2].link;
    if (median.link.delay_fs != NOT_GIVEN && upper->delay_fs != NOT_GIVEN) {
        median.link.delay_fs = (median.link.delay_fs + upper->delay_fs) / 2;
    } else if (median.link.length_nm != NOT_GIVEN && upper->length_nm != NOT_GIVEN) {
        median.link.length_nm = (median.link.length_nm + upper->length_nm) / 2;
    }
    return median;
}

/* The middle one of the samples that leave `from`; NULL where there is none. */
static const Link *median_from(const Sample *samples, size_t count, uint32_t from) {
    size_t leaving = 0;
    for (size_t i = 0; i < count; i++) {
        leaving += samples[i].listed->link.source == from;
    }
    size_t before = leaving > 0 ? (leaving - 1) / 2 : 0;
    for (size_t i = 0; i < count; i++) {
        if (samples[i].listed->link.source == from && before-- == 0) {
            return &samples[i].listed->link;
        }
    }
    return NULL;
}

/* Only lengths and delays are pooled over the two directions. */
static void keep_directions(const Sample *samples, size_t count, DraftLink *median) {
    const Link *there = median_from(samples, count, median->link.source);
    const Link *back = median_from(samples, count, median->link.target);
    if (!there || !back) {
        return;
    }
    median->one_way = false;
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        link_set_values(&median->link, field, there->field[field], back->field[field]);
    }
}

/* For --asymmetric last. */
static int by_line(const void *first, const void *second) {
    return COMPARE(((const DraftLink *)first)->place.line, ((const DraftLink *)second)->place.line);
}

Error *draft_keep_medians(Draft *draft) {
    Listings listings;
    TRY(draft_count_listings(draft, &listings));
    if (listings.most < 2) {
        return NULL;
    }
    const bool pooled =
        draft->options->asymmetric == ASYMMETRIC_ERROR || draft->pairs == PAIRS_PARALLEL;
    const Sample *samples = sorted_samples(draft, pooled);
    DraftLink *medians = POOL_ARRAY(draft->pool, DraftLink, draft->link_count);
    TRY(pool_check(draft->pool));
    size_t pairs = 0;
    for (size_t start = 0, count = 0; start < draft->link_count; start += count) {
        count = count_of_pair(draft, samples, start);
        medians[pairs] = median_of(samples + start, count);
        if (pooled && draft->pairs != PAIRS_PARALLEL) {
            keep_directions(samples + start, count, &medians[pairs]);
        }
        pairs++;
    }
    qsort(medians, pairs, sizeof *medians, by_line);
    import_use(draft->options, USE_PARALLEL);
    import_use(draft->options, USE_ASYMMETRIC);
    DRAFT_EXPLAIN(draft, "layout", "a log, whose rows are samples");
    DRAFT_NOTE(
        draft, "samples-median",
        "%zu rows are samples of %zu pair%s; each got its median%s. --parallel says otherwise",
        draft->link_count, pairs, plural(pairs),
        pooled ? ", over both directions" : " by direction");
    memcpy(draft->links, medians, pairs * sizeof *medians);
    draft->link_count = pairs;
    return NULL;
}
