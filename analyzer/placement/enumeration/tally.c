#include "placement/enumeration/tally.h"

#include "placement/scorer.h"

#define SUM_UNITS 0x1p44
#define NEAR_BEST 1.1
/* Of HISTOGRAM_BINS; the rest leave room for rounding. */
enum { MOST_BINS_TO_CEILING = 500 };

Tally tally_make(Pool *pool, size_t width, bool keeps_front) {
    return (Tally){.width = width,
                   .scores = POOL_ARRAY(pool, ScoreTally, width),
                   .keeps_front = keeps_front,
                   .front = {.pool = pool, .width = width}};
}

void tally_set_scale(Tally *tally, size_t objective, double guess, double ceiling,
                     bool whole_numbers) {
    ScoreTally *score = &tally->scores[objective];
    score->guess = guess;
    score->ceiling = ceiling > 0 ? ceiling : 1;
    score->bin_width =
        fmax(number_round_step(score->ceiling / MOST_BINS_TO_CEILING), whole_numbers ? 1 : 0);
}

void tally_reset(Tally *tally, const Tally *model) {
    for (size_t i = 0; i < tally->width; i++) {
        tally->scores[i] = (ScoreTally){.best = INFINITY,
                                        .guess = model->scores[i].guess,
                                        .ceiling = model->scores[i].ceiling,
                                        .bin_width = model->scores[i].bin_width};
    }
    tally->chunks_done = 0;
    tally->placements = 0;
    tally->stop = false;
    tally->front.count = 0;
}

static void add_to_sum(ScoreTally *score, uint64_t low, uint64_t high) {
    score->sum_low += low;
    score->sum_high += high;
    const bool carries = score->sum_low < low;
    if (carries) {
        score->sum_high++;
    }
}

static void offer_best(ScoreTally *score, double value, uint64_t rank) {
    const double key = score_key(value);
    if (key < score_key(score->best) ||
        (key == score_key(score->best) && rank > score->best_rank)) {
        score->best = value;
        score->best_rank = rank;
    }
}

void tally_merge(Tally *into, const Tally *from) {
    into->placements += from->placements;
    into->stop |= from->stop;
    for (size_t i = 0; i < into->width; i++) {
        ScoreTally *score = &into->scores[i];
        const ScoreTally *other = &from->scores[i];
        offer_best(score, other->best, other->best_rank);
        add_to_sum(score, other->sum_low, other->sum_high);
        score->worst = fmax(score->worst, other->worst);
        score->within += other->within;
        for (size_t at = 0; at < (size_t)HISTOGRAM_BINS * HISTOGRAM_COPIES; at++) {
            score->histogram[at / HISTOGRAM_COPIES][0] +=
                other->histogram[at / HISTOGRAM_COPIES][at % HISTOGRAM_COPIES];
        }
    }
    for (size_t i = 0; i < from->front.count; i++) {
        (void)front_offer(&into->front, &from->front.points[i]);
    }
}

void tally_add(Tally *tally, const EnumerateKernel *kernel, const BatchColumn *columns,
               size_t count, uint64_t first_rank) {
    /* A score on a limit or on a bin's edge counts alike, however it was rounded. */
    const double lift = 1 + 1e-9;
    for (size_t i = 0; i < tally->width; i++) {
        ScoreTally *score = &tally->scores[i];
        const BatchSummary batch =
            kernel->summarise(columns[i].raw, count, columns[i].scale, columns[i].offset,
                              NEAR_BEST * score->guess * lift, lift / score->bin_width,
                              columns[i].values, score->histogram);
        add_to_sum(score, (uint64_t)llround(batch.sum / score->ceiling * SUM_UNITS), 0);
        score->worst = fmax(score->worst, batch.most);
        score->within += batch.within;
        for (size_t at = 0; score_key(batch.least) <= score_key(score->best) && at < count; at++) {
            if (columns[i].values[at] <= batch.least * lift) {
                offer_best(score, columns[i].values[at], first_rank + at);
            }
        }
    }
    FrontPoint point = {.ties = 1};
    for (size_t at = 0; tally->keeps_front && at < count; at++) {
        for (size_t i = 0; i < tally->width; i++) {
            point.key[i] = score_key(columns[i].values[at]);
        }
        point.tag = first_rank + at;
        (void)front_offer(&tally->front, &point);
    }
    tally->placements += count;
}

double tally_mean(const Tally *tally, size_t objective) {
    const ScoreTally *score = &tally->scores[objective];
    return ((double)score->sum_high * 0x1p64 + (double)score->sum_low) / SUM_UNITS *
           score->ceiling / (double)tally->placements;
}

/* A packed tally is a head of three words, the scores, and each point of the front as its keys, its
 * tag and its ties. Checkpoints of 1.0.0 have room for 11 keys whatever the width. */
enum { HEAD_WORDS = 3, FEWEST_PACKED_KEYS = 11 };

static size_t packed_key_bytes(const Tally *tally) {
    return (tally->width > FEWEST_PACKED_KEYS ? tally->width : FEWEST_PACKED_KEYS) * sizeof(double);
}

void tally_pack(const Tally *tally, Text *bytes) {
    const uint64_t head[HEAD_WORDS] = {tally->chunks_done, tally->placements, tally->stop};
    text_clear(bytes);
    text_append(bytes, (const char *)head, sizeof head);
    text_append(bytes, (const char *)tally->scores, tally->width * sizeof(ScoreTally));
    for (size_t i = 0; i < tally->front.count; i++) {
        const FrontPoint *point = &tally->front.points[i];
        text_append(bytes, (const char *)point->key, packed_key_bytes(tally));
        text_append(bytes, (const char *)&point->tag, sizeof point->tag);
        text_append(bytes, (const char *)&point->ties, sizeof point->ties);
    }
}

static void read_bytes(const char **from, void *into, size_t size) {
    memcpy(into, *from, size);
    *from += size;
}

bool tally_unpack(const void *bytes, size_t size, Tally *tally) {
    uint64_t head[HEAD_WORDS];
    const size_t score_bytes = tally->width * sizeof(ScoreTally);
    const size_t fixed = sizeof head + score_bytes;
    const size_t point_bytes = packed_key_bytes(tally) + 2 * sizeof(uint64_t);
    if (size < fixed || (size - fixed) % point_bytes != 0) {
        return false;
    }
    Front *front = &tally->front;
    const size_t points = (size - fixed) / point_bytes;
    front->points =
        pool_grow(front->pool, front->points, &front->capacity, points, sizeof(FrontPoint));
    if (front->pool->failed) {
        return false;
    }
    const char *next = bytes;
    read_bytes(&next, head, sizeof head);
    read_bytes(&next, tally->scores, score_bytes);
    for (size_t i = 0; i < points; i++) {
        FrontPoint *point = &front->points[i];
        *point = (FrontPoint){0};
        read_bytes(&next, point->key, packed_key_bytes(tally));
        read_bytes(&next, &point->tag, sizeof point->tag);
        read_bytes(&next, &point->ties, sizeof point->ties);
    }
    front->count = points;
    tally->chunks_done = head[0];
    tally->placements = head[1];
    tally->stop = head[2] != 0;
    return true;
}
