#include "report/outage_order.h"

#include "base/sort.h"

#include <stdlib.h>

typedef struct {
    double lost_pct;
    double slowest_ms;
    size_t row;
} Harm;

static int compare_harms(const void *first, const void *second) {
    const Harm *a = first;
    const Harm *b = second;
    if (a->lost_pct != b->lost_pct) {
        return COMPARE(b->lost_pct, a->lost_pct);
    }
    if (a->slowest_ms != b->slowest_ms) {
        return COMPARE(b->slowest_ms, a->slowest_ms);
    }
    return COMPARE(a->row, b->row);
}

Error *outages_worst_first(Pool *pool, const Table *outages, Table *ordered) {
    Harm *harms = POOL_ARRAY(pool, Harm, outages->row_count + 1);
    TRY(pool_check(pool));
    for (size_t row = 0; row < outages->row_count; row++) {
        /* fmax makes an empty cell 0. */
        harms[row] = (Harm){fmax(0, table_number(outages, row, "lost_pct")),
                            fmax(0, table_number(outages, row, "hop_by_hop_worst_ms")), row};
    }
    qsort(harms, outages->row_count, sizeof *harms, compare_harms);
    *ordered = (Table){.pool = pool,
                       .name = outages->name,
                       .columns = outages->columns,
                       .column_count = outages->column_count};
    for (size_t i = 0; i < outages->row_count; i++) {
        table_add_row(ordered, outages->cells + harms[i].row * outages->column_count,
                      outages->column_count);
    }
    return pool_check(pool);
}
