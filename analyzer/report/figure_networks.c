#include "report/figure_networks.h"

#include "base/sort.h"
#include "report/gnuplot_label.h"

/* The plot's area in ems of a name, a little under what networks.gp gives it. */
static const double WIDTH_EMS = 32;
static const double HEIGHT_EMS = 18;
static const double MARK_EMS = 0.3; /* a mark's radius */
static const double LINE_EMS = 1.1;

typedef struct {
    double least_decade, most_decade;
    double least_pct, most_pct;
} Axes;

typedef struct {
    double nodes, first, second;
} Point;

static Point point_of(const Plot *plot, size_t row) {
    return (Point){table_number(plot->from, row, plot->figure->x),
                   table_number(plot->from, row, plot->figure->first),
                   table_number(plot->from, row, plot->figure->second)};
}

static Axes axes_of(const Plot *plot, const Keyed *order, size_t count) {
    const double room_for_names = 1.12;
    Axes axes = {.least_decade = floor(log10(order[0].key)),
                 .most_decade = floor(log10(order[count - 1].key)) + 1,
                 .most_pct = 1};
    for (size_t i = 0; i < count; i++) {
        const Point point = point_of(plot, order[i].index);
        axes.least_pct = fmin(axes.least_pct, room_for_names * fmin(point.first, point.second));
        axes.most_pct = fmax(axes.most_pct, room_for_names * fmax(point.first, point.second));
    }
    return axes;
}

static double ems_per_decade(Axes axes) {
    return WIDTH_EMS / (axes.most_decade - axes.least_decade);
}

static double ems_per_pct(Axes axes) {
    return HEIGHT_EMS / (axes.most_pct - axes.least_pct);
}

/* Both marks and the line between them, in ems from the plot's lower left corner. */
static Box marks_of(Axes axes, Point point) {
    const double x = (log10(point.nodes) - axes.least_decade) * ems_per_decade(axes);
    const double low = (fmin(point.first, point.second) - axes.least_pct) * ems_per_pct(axes);
    const double high = (fmax(point.first, point.second) - axes.least_pct) * ems_per_pct(axes);
    return (Box){x - MARK_EMS, low - MARK_EMS, x + MARK_EMS, high + MARK_EMS};
}

static bool is_free(Box box, const Box *taken, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (boxes_overlap(&box, &taken[i])) {
            return false;
        }
    }
    return box.left >= 0 && box.right <= WIDTH_EMS && box.bottom >= 0 &&
           box.top <= HEIGHT_EMS + LINE_EMS / 2;
}

/* Tries above the marks, below them, and on either side. False where all are taken. */
static bool place_name(Box marks, double width, const Box *taken, size_t count, Box *name) {
    const double centred =
        fmax(MARK_EMS, fmin(WIDTH_EMS - width, (marks.left + marks.right - width) / 2));
    const Box places[] = {{centred, marks.top, centred + width, marks.top + LINE_EMS},
                          {centred, marks.bottom - LINE_EMS, centred + width, marks.bottom},
                          {marks.right, marks.top - LINE_EMS, marks.right + width, marks.top},
                          {marks.left - width, marks.top - LINE_EMS, marks.left, marks.top}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (is_free(places[i], taken, count)) {
            *name = places[i];
            return true;
        }
    }
    return false;
}

Error *gather_networks(Plot *plot) {
    const Figure *figure = plot->figure;
    Pool *pool = plot->folder->pool;
    Keyed *order = POOL_ARRAY(pool, Keyed, plot->from->row_count);
    Box *taken = POOL_ARRAY(pool, Box, 2 * plot->from->row_count); /* the marks, then the names */
    TRY(pool_check(pool));
    size_t count = 0;
    for (size_t row = 0; row < plot->from->row_count; row++) {
        const Point point = point_of(plot, row);
        if (point.nodes > 0 && !isnan(point.first)) {
            order[count++] = (Keyed){point.nodes, (uint32_t)row};
        }
    }
    if (count == 0) {
        return NULL;
    }
    sort_keyed(order, count);
    const Axes axes = axes_of(plot, order, count);
    text_format(&plot->settings,
                "least_nodes = 1e%.0f\nmost_nodes = 1e%.0f\nleast_pct = %.2f\nmost_pct = %.2f\n",
                axes.least_decade, axes.most_decade, axes.least_pct, axes.most_pct);
    for (size_t i = 0; i < count; i++) {
        taken[i] = marks_of(axes, point_of(plot, order[i].index));
    }
    Table *data = results_add(&plot->data, "data",
                              pool_format(pool, "%s %s %s label_x label_y label:text network:text",
                                          figure->x, figure->first, figure->second));
    size_t taken_count = count;
    for (size_t i = 0; i < count; i++) {
        const Point point = point_of(plot, order[i].index);
        const char *name = table_text(plot->from, order[i].index, "network");
        Box box = {NAN, NAN, NAN, NAN};
        if (place_name(taken[i], gnuplot_label_ems(name) + 2 * MARK_EMS, taken, taken_count,
                       &box)) {
            taken[taken_count++] = box;
        }
        const double decade = axes.least_decade + (box.left + box.right) / 2 / ems_per_decade(axes);
        TABLE_ROW(data, cell_real(point.nodes), cell_real(point.first), cell_real(point.second),
                  cell_real(pow(10, decade)),
                  cell_real(axes.least_pct + (box.bottom + box.top) / 2 / ems_per_pct(axes)),
                  cell_text(gnuplot_label(pool, name, true)), cell_text(name));
    }
    return NULL;
}
