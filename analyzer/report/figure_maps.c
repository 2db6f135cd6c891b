#include "report/figure_maps.h"

#include "base/sort.h"
#include "report/figure_data.h"
#include "report/gnuplot_label.h"
#include "report/map_sheet.h"

/* Gnuplot's point sizes. */
#define SITE_SIZE 0.8
#define BEST_SITE_SIZE 1.4
#define SWITCH_SIZE 0.6
#define CONTROLLER_SIZE 1.1
#define TRAFFIC_NODE_SIZE 0.35

/* With more controllers, only those with a free place are named. */
enum { MOST_REQUIRED_NAMES = 12 };
/* A crowded map has smaller marks, and names only its first few nodes. */
enum { CROWDED_NODES = 100, PACKED_NODES = 1000, NAMES_WHEN_CROWDED = 10 };

static uint32_t node_count(const Plot *plot) {
    return plot->folder->report->topology->node_count;
}

static double node_size(const Plot *plot, double with_room) {
    if (node_count(plot) > PACKED_NODES) {
        return 0.3 * with_room;
    }
    return node_count(plot) > CROWDED_NODES ? 0.55 * with_room : with_room;
}

static bool wants_more_names(const MapSheet *sheet) {
    return node_count(sheet->plot) <= CROWDED_NODES || sheet->label_count < NAMES_WHEN_CROWDED;
}

/* Starts a map whose links are all alike. */
static Error *begin_node_map(Plot *plot, double size, double marked_size, MapSheet *sheet) {
    const Topology *topology = plot->folder->report->topology;
    TRY(map_sheet_begin(plot, node_size(plot, size), sheet));
    text_format(&plot->settings, "marked_size = %g\n", marked_size);
    Results held = {.pool = plot->folder->pool};
    Table *links = results_add(&held, "links", "x y to_x to_y");
    for (uint32_t i = 0; i < topology->link_count; i += folder_link_stride(plot->folder)) {
        Segment segments[2];
        for (size_t part = drawing_segments(sheet->drawing, &topology->links[i], segments);
             part-- > 0;) {
            TABLE_ROW(links, cell_real(segments[part].x), cell_real(segments[part].y),
                      cell_real(segments[part].to_x), cell_real(segments[part].to_y));
            TRY(map_sheet_add_link(sheet, segments[part]));
        }
    }
    return map_sheet_write(sheet, links);
}

static void add_node(const MapSheet *sheet, Table *data, uint32_t index, Cell value, bool marked) {
    const Folder *folder = sheet->plot->folder;
    const Node *node = &folder->report->topology->nodes[index];
    const MapPoint mark = map_sheet_mark(sheet, index);
    TABLE_ROW(data, cell_real(mark.x), cell_real(mark.y), value, cell_int(marked),
              cell_int(sheet->drawing->geographic && node->field[NODE_INFERRED] > 0),
              cell_text(gnuplot_label(folder->pool, node->name, true)), cell_text(node->name));
}

/* Candidates come first in the table, and no other site can be the best. */
static size_t least_row(const Table *table, const char *column) {
    size_t least = 0;
    for (size_t row = 1; row < table->row_count && figure_row_is_candidate(table, row); row++) {
        if (clearly_less(table_number(table, row, column), table_number(table, least, column))) {
            least = row;
        }
    }
    return least;
}

/* The best site comes last, so that it is drawn on top. */
Error *gather_site_map(Plot *plot) {
    const Table *from = plot->from;
    if (node_count(plot) > MOST_DRAWN_NODES) {
        return NULL;
    }
    uint32_t *sites = POOL_ARRAY(plot->folder->pool, uint32_t, from->row_count);
    TRY(pool_check(plot->folder->pool));
    for (size_t row = 0; row < from->row_count; row++) {
        TRY(topology_find_node(plot->folder->report->topology, table_text(from, row, "controller"),
                               &sites[row]));
    }
    const size_t best = least_row(from, plot->figure->first);
    MapSheet sheet;
    TRY(begin_node_map(plot, SITE_SIZE, BEST_SITE_SIZE, &sheet));
    map_sheet_enlarge(&sheet, sites[best], BEST_SITE_SIZE);
    map_sheet_name(&sheet, sites[best], true);
    for (size_t row = 0; row < from->row_count && wants_more_names(&sheet); row++) {
        map_sheet_name(&sheet, sites[row], false);
    }
    TRY(map_sheet_finish(&sheet));
    Table *data =
        results_add(&plot->data, "data",
                    "x y hop_by_hop_mean_ms best:int inferred:int label:text controller:text");
    for (size_t row = from->row_count; row-- > 0;) {
        add_node(&sheet, data, sites[row], table_cell(from, row, plot->figure->first), row == best);
    }
    return NULL;
}

Error *gather_master_map(Plot *plot) {
    const Topology *topology = plot->folder->report->topology;
    const uint32_t n = topology->node_count;
    const MasterRows masters = folder_master_rows(plot->folder);
    if (masters.count != n || n > MOST_DRAWN_NODES) {
        return NULL;
    }
    uint32_t *number = POOL_ARRAY(plot->folder->pool, uint32_t, n);
    uint32_t *master = POOL_ARRAY(plot->folder->pool, uint32_t, n);
    TRY(pool_check(plot->folder->pool));
    uint32_t controllers = 0;
    for (uint32_t node = 0; node < n; node++) {
        TRY(topology_find_node(topology,
                               table_text(masters.table, masters.first + node, "controller"),
                               &master[node]));
        if (number[master[node]] == 0) {
            number[master[node]] = ++controllers;
        }
    }
    MapSheet sheet;
    TRY(begin_node_map(plot, SWITCH_SIZE, CONTROLLER_SIZE, &sheet));
    for (uint32_t node = 0; node < n; node++) {
        if (number[node] > 0) {
            map_sheet_enlarge(&sheet, node, CONTROLLER_SIZE);
            map_sheet_name(&sheet, node, controllers <= MOST_REQUIRED_NAMES);
        }
    }
    TRY(map_sheet_finish(&sheet));
    Table *data =
        results_add(&plot->data, "data",
                    "x y master:int is_controller:int inferred:int label:text switch:text");
    for (uint32_t node = 0; node < n; node++) {
        add_node(&sheet, data, node, cell_int(number[master[node]]), number[node] > 0);
    }
    text_format(&plot->settings, "controllers = %u\n", controllers);
    return NULL;
}

static Error *link_of_row(const Plot *plot, size_t row, Link *link) {
    const Topology *topology = plot->folder->report->topology;
    uint32_t source = 0;
    uint32_t target = 0;
    TRY(topology_find_node(topology, table_text(plot->from, row, "source"), &source));
    TRY(topology_find_node(topology, table_text(plot->from, row, "target"), &target));
    const uint32_t index = topology_find_link(topology, source, target);
    if (index == NO_INDEX) {
        return error_new("the table links names a link that %s lacks", topology->name);
    }
    *link = topology->links[index];
    return NULL;
}

/* The columns of the table `links` that hold one state of the network. */
typedef struct {
    const char *forward_mbps;
    const char *backward_mbps;
    const char *utilisation_pct;
} LoadColumns;

static const LoadColumns FINAL_LOADS = {"forward_mbps", "backward_mbps", "utilisation_pct"};
static const LoadColumns DIRECT_LOADS = {"direct_forward_mbps", "direct_backward_mbps",
                                         "direct_utilisation_pct"};

static double busier_mbps(const Table *links, size_t row, const LoadColumns *loads) {
    return fmax(table_number(links, row, loads->forward_mbps),
                table_number(links, row, loads->backward_mbps));
}

/* The maps before and after steering share their scales of width and colour. */
static void set_traffic_scales(Plot *plot) {
    const Table *from = plot->from;
    double most_mbps = 0;
    double most_pct = 0;
    for (size_t row = 0; row < from->row_count; row++) {
        most_mbps = fmax(most_mbps, busier_mbps(from, row, &FINAL_LOADS));
        most_mbps = fmax(most_mbps, busier_mbps(from, row, &DIRECT_LOADS));
        most_pct = fmax(most_pct, table_number(from, row, FINAL_LOADS.utilisation_pct));
        most_pct = fmax(most_pct, table_number(from, row, DIRECT_LOADS.utilisation_pct));
    }
    text_format(&plot->settings, "most_mbps = %.11e\nmost_pct = %.11e\n", most_mbps, most_pct);
}

/* The ends of the busiest links are named first. */
static Error *finish_traffic_map(MapSheet *sheet, const Keyed *busiest, size_t drawn) {
    for (size_t i = 0; i < drawn && wants_more_names(sheet); i++) {
        Link link = {0};
        TRY(link_of_row(sheet->plot, busiest[i].index, &link));
        map_sheet_name(sheet, link.source, i == 0);
        map_sheet_name(sheet, link.target, i == 0);
    }
    TRY(map_sheet_finish(sheet));
    Results held = {.pool = sheet->plot->folder->pool};
    Table *nodes = results_add(&held, "nodes", "x y");
    for (uint32_t node = 0; node < node_count(sheet->plot); node++) {
        const MapPoint mark = map_sheet_mark(sheet, node);
        TABLE_ROW(nodes, cell_real(mark.x), cell_real(mark.y));
    }
    return map_sheet_write(sheet, nodes);
}

/* The busiest links are kept where not all fit, and are drawn on top. */
static Error *gather_load_map(Plot *plot, const LoadColumns *loads) {
    const Table *from = plot->from;
    if (node_count(plot) > MOST_DRAWN_NODES) {
        return NULL;
    }
    Keyed *busiest = POOL_ARRAY(plot->folder->pool, Keyed, from->row_count);
    TRY(pool_check(plot->folder->pool));
    for (size_t row = 0; row < from->row_count; row++) {
        const double pct = fmax(table_number(from, row, loads->utilisation_pct), 0);
        busiest[row] = (Keyed){-pct, (uint32_t)row};
    }
    sort_ranking(busiest, from->row_count);
    MapSheet sheet;
    TRY(map_sheet_begin(plot, node_size(plot, TRAFFIC_NODE_SIZE), &sheet));
    Table *data = results_add(&plot->data, "data",
                              "x y to_x to_y load_mbps utilisation_pct source:text target:text");
    const size_t drawn = from->row_count < MOST_DRAWN_LINKS ? from->row_count : MOST_DRAWN_LINKS;
    for (size_t i = drawn; i-- > 0;) {
        const size_t row = busiest[i].index;
        Link link = {0};
        TRY(link_of_row(plot, row, &link));
        Segment segments[2];
        for (size_t part = drawing_segments(sheet.drawing, &link, segments); part-- > 0;) {
            TABLE_ROW(data, cell_real(segments[part].x), cell_real(segments[part].y),
                      cell_real(segments[part].to_x), cell_real(segments[part].to_y),
                      cell_real(busier_mbps(from, row, loads)),
                      table_cell(from, row, loads->utilisation_pct),
                      table_cell(from, row, "source"), table_cell(from, row, "target"));
            TRY(map_sheet_add_link(&sheet, segments[part]));
        }
    }
    TRY(finish_traffic_map(&sheet, busiest, drawn));
    set_traffic_scales(plot);
    return NULL;
}

Error *gather_traffic_map(Plot *plot) {
    return gather_load_map(plot, &FINAL_LOADS);
}

Error *gather_direct_traffic_map(Plot *plot) {
    return gather_load_map(plot, &DIRECT_LOADS);
}
