/* What only the whole of a table of links shows: that it holds no distances, that a number stands
 * for no link, that it is a melted matrix or a log, and that its counts do not agree. */
#ifndef SDNSCOPE_FORMATS_TABLE_LINKS_REVIEW_H
#define SDNSCOPE_FORMATS_TABLE_LINKS_REVIEW_H

#include "formats/table/frame/frame.h"

/* A matrix's cells. Where it is mirrored, each off the diagonal counts twice. */
typedef struct {
    size_t links;
    size_t ones;            /* links of 1 */
    size_t zeros;           /* off the diagonal */
    uint32_t first_zero[2]; /* the nodes of the first of them */
    size_t worded_gaps;     /* NA, Inf and the like */
    const char *largest_text;
    long double largest;
    size_t largest_count;
    DraftLink *diagonal; /* those that are not 0 */
    const char *diagonal_text;
    size_t diagonal_count;
    bool diagonal_varies;
} MatrixCounts;

typedef struct {
    size_t links;        /* rows with two ends */
    size_t no_link;      /* those of them that are marked as no link */
    size_t loops;        /* those of them whose ends are the same */
    const char *missing; /* a cell such as NA in place of a length, or NULL */
    size_t zeros;        /* links between two nodes, by their length or delay */
    size_t unknown;
    size_t measured;
    size_t lone_nodes;
    size_t lone_above_links; /* those of them that a link follows */
    bool is_log;             /* it has times, or round trips */
    bool has_fields;         /* such as bandwidths */
} ListCounts;

/* Whether something other than 0 is known to mean no link. */
bool zero_is_link(const Frame *frame);

MUST_CHECK Error *matrix_review(const Frame *frame, const MatrixCounts *counts);
MUST_CHECK Error *list_review(const Frame *frame, const ListCounts *counts);

#endif
