/* The columns of a table that hold its nodes' coordinates, and what a row's cells there say. */
#ifndef SDNSCOPE_FORMATS_TABLE_COORDINATES_H
#define SDNSCOPE_FORMATS_TABLE_COORDINATES_H

#include "formats/draft/degrees.h"
#include "formats/table/frame/frame.h"

/* Degrees, minutes, seconds and the compass point may each have a column, side by side. */
typedef struct {
    uint32_t first;
    uint32_t count;
    Compass compass; /* that the heading states */
} AxisColumns;

static inline bool axis_includes(AxisColumns axis, uint32_t column) {
    return column >= axis.first && column < axis.first + axis.count;
}

typedef enum { POSITION_NONE, POSITION_APART, POSITION_IN_ONE_CELL } PositionKind;

typedef struct {
    PositionKind kind;
    AxisColumns latitude; /* both are the same column where one cell holds the two */
    AxisColumns longitude;
    bool longitude_first; /* within one cell */
    bool order_assumed;   /* nothing says which of the two is the latitude */
    bool doubtful;        /* the headings say more, as "src_lat" does */
} PositionColumns;

/* By a list's headings, else by cells with compass points. */
PositionColumns position_columns_headed(const Frame *frame);
/* By the cells alone: two columns side by side that hold fractions in range, or one with both. */
PositionColumns position_columns_bare(const Frame *frame);

static inline bool position_columns_include(const PositionColumns *columns, uint32_t column) {
    return axis_includes(columns->latitude, column) || axis_includes(columns->longitude, column);
}

/* Leaves the node as it is where the cells are blank. A longitude from 180 to 360 is taken round
 * the globe. Errors name the cell. */
MUST_CHECK Error *position_read(const Draft *draft, const PositionColumns *columns,
                                const Cells *cells, Node *node);

#endif
