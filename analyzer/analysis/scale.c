#include "analysis/scale.h"

#include "analysis/controllers.h"
#include "analysis/estimates.h"
#include "analysis/meaningful.h"
#include "analysis/slopes.h"
#include "graph/components.h"
#include "graph/geography.h"

enum { MOST_FACTORS_AT_ONCE = 8, MOST_LINKS_COPIED = 100000 };

/* What the factor 1 gave, which is also what a radius gives that takes in every node. */
typedef struct {
    bool known;
    SchemeEstimates estimates; /* without runs, so it points to nothing */
} Unscaled;

typedef struct {
    const Network *network;
    ScaleRequest request;
    Results *results;
    Table *table;
    Growth *growth; /* of the series being measured */
    Unscaled *unscaled;
    RangeCheck *check;
} Scaling;

/* What the request gives, in the numbering of one part of the network. */
typedef struct {
    NodeSet controllers;
    const uint32_t *assigned;
} PartControl;

/* A row of the table. Of the factor and the radius, one is NaN. */
typedef struct {
    double factor;
    double radius_mi;
    uint32_t nodes;
    uint32_t dropped;
    const char *controllers;
    Comparison mean;
} ScalePoint;

/* The columns of factors, and those of radii, are there only where that series is. */
static Table *add_scale_table(Pool *pool, const ScaleRequest *request, Results *results) {
    const bool by_factors = request->factors.count > 0;
    const bool by_radii = request->radii_mi.count > 0;
    return results_add(
        results, "scale",
        pool_format(pool,
                    "%s%snodes:int hop_by_hop_mean_ms source_routed_mean_ms ratio reduction_pct "
                    "ci_low_pct ci_high_pct ci_method:text confidence_pct "
                    "controllers:text%s " COMPARISON_RANGE_COLUMNS,
                    by_factors ? "factor " : "", by_radii ? "radius_mi " : "",
                    by_radii ? " center:text dropped_nodes:int" : ""));
}

static void add_point(const Scaling *scaling, const ScalePoint *point) {
    enum { MOST_COLUMNS = 20 };
    const ScaleRequest *request = &scaling->request;
    const Comparison *mean = &point->mean;
    const Interval interval = meaningful_reduction(scaling->results, mean->reduction_pct.interval);
    Cell cells[MOST_COLUMNS];
    size_t count = 0;
    if (request->factors.count > 0) {
        cells[count++] = cell_real(point->factor);
    }
    if (request->radii_mi.count > 0) {
        cells[count++] = cell_real(point->radius_mi);
    }
    cells[count++] = cell_int(point->nodes);
    cells[count++] = cell_real(mean->ms[HOP_BY_HOP].value);
    cells[count++] = cell_real(mean->ms[SOURCE_ROUTED].value);
    cells[count++] = cell_real(1 - mean->reduction_pct.value / 100);
    cells[count++] = cell_real(mean->reduction_pct.value);
    cells[count++] = cell_real(interval.low);
    cells[count++] = cell_real(interval.high);
    cells[count++] = cell_text(sampling_method(&request->sampling));
    cells[count++] = cell_real(100 * request->sampling.level);
    cells[count++] = cell_text(point->controllers);
    if (!isnan(point->radius_mi)) {
        cells[count++] = cell_text(network_name(scaling->network, request->center));
        cells[count++] = cell_int(point->dropped);
    } else if (request->radii_mi.count > 0) {
        cells[count++] = cell_empty();
        cells[count++] = cell_empty();
    }
    cells[count++] = cell_real(mean->range_pct.low);
    cells[count++] = cell_real(mean->range_pct.high);
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        cells[count++] = cell_real(mean->range_ms[scheme].low);
        cells[count++] = cell_real(mean->range_ms[scheme].high);
    }
    table_add_row(scaling->table, cells, count);
}

static void add_cautions(Pool *pool, const Scaling *scaling, const Network *network, NodeSet sites,
                         const ScalePoint *point) {
    const bool is_part = isnan(point->factor);
    const char *place = is_part ? pool_format(pool, "within %g miles", point->radius_mi)
                                : pool_format(pool, "at factor %g", point->factor);
    comparison_check_ranges(&point->mean, place, scaling->check);
    controllers_note_several(sites.count, scaling->results);
    if (!notes_find(&scaling->results->notes, NOTE_UNEVEN_SOURCES)) {
        caution_uneven_sources(scaling->results, &network->flows, &scaling->request.sampling,
                               is_part ? pool_format(pool, " %s", place) : "");
    }
}

static void add_measured_point(Pool *pool, const Scaling *scaling, const Network *network,
                               NodeSet sites, const SchemeEstimates *estimates, ScalePoint *point) {
    point->nodes = network->node_count;
    point->controllers = topology_node_list(pool, network->topology, sites.nodes, sites.count);
    point->mean = estimates->metric[METRIC_MEAN];
    growth_add_point(scaling->growth, isnan(point->factor) ? point->radius_mi : point->factor,
                     estimates);
    add_point(scaling, point);
    add_cautions(pool, scaling, network, sites, point);
}

static Error *add_timed_point(Pool *pool, const Scaling *scaling, const Network *network,
                              const ControlPlane *control, const SourceMoments *timed,
                              ScalePoint *point) {
    const Sampling *sampling = &scaling->request.sampling;
    SchemeEstimates estimates;
    TRY(scheme_estimates_find(pool, network, control, timed, sampling, &estimates));
    if (point->factor == scaling->network->model.scale && sampling->runs == 0) {
        *scaling->unscaled = (Unscaled){true, estimates};
    }
    add_measured_point(pool, scaling, network, control->sites, &estimates, point);
    return NULL;
}

static Error *choose_sources(Pool *pool, const Scaling *scaling, const Network *network,
                             NodeSet *sources) {
    TRY(sampling_flow_sources(pool, &scaling->request.sampling, &network->flows, sources));
    return scheme_estimates_require_memory(*sources, &scaling->request.sampling);
}

static Error *measure_part(Pool *pool, const Scaling *scaling, const Topology *part,
                           const Model *model, PartControl given, ScalePoint *point) {
    const ScaleRequest *request = &scaling->request;
    const bool is_whole = part->node_count == scaling->network->node_count;
    Network network;
    NodeSet sources;
    ControlPlane control;
    SourceMoments timed;
    Results unused_notes = {.pool = pool};
    if (is_whole) {
        TRY(network_build_like(pool, part, model, scaling->network, &network));
    } else {
        TRY(network_build(pool, part, model, &network));
    }
    TRY(choose_sources(pool, scaling, &network, &sources));
    TRY(controllers_choose(&network, given.controllers, given.assigned, &request->sampling,
                           is_whole ? request->best_sites : NULL, &unused_notes, &control));
    if (is_whole && scaling->unscaled->known) {
        add_measured_point(pool, scaling, &network, control.sites, &scaling->unscaled->estimates,
                           point);
        return NULL;
    }
    TRY(source_moments_find(pool, &network, &control, sources, NULL, NULL, &timed));
    return add_timed_point(pool, scaling, &network, &control, &timed, point);
}

static Error *measure_factors(Pool *pool, const Scaling *scaling, NodeSet controllers,
                              ScaleList factors) {
    Network networks[MOST_FACTORS_AT_ONCE];
    ControlPlane controls[MOST_FACTORS_AT_ONCE];
    SourceMoments timed[MOST_FACTORS_AT_ONCE];
    NodeSet sources;
    TRY(choose_sources(pool, scaling, scaling->network, &sources));
    for (size_t i = 0; i < factors.count; i++) {
        Model model = scaling->network->model;
        model.scale = factors.values[i];
        TRY(network_build_like(pool, scaling->network->topology, &model, scaling->network,
                               &networks[i]));
        TRY(control_plane_assign(pool, &networks[i], controllers, scaling->request.assigned,
                                 &controls[i]));
    }
    TRY(source_moments_find_each(pool, networks, controls, factors.count, sources, timed));
    for (size_t i = 0; i < factors.count; i++) {
        TRY(add_timed_point(pool, scaling, &networks[i], &controls[i], &timed[i],
                            &(ScalePoint){.factor = factors.values[i], .radius_mi = NAN}));
    }
    return NULL;
}

/* A factor changes no route, so several share one search. They go one by one
 * where each would hold much memory: its runs, or very many links. */
static size_t factors_at_once(const Scaling *scaling) {
    const Network *network = scaling->network;
    const bool is_large =
        scaling->request.sampling.runs > 0 || network->graph.link_count > MOST_LINKS_COPIED;
    return is_large ? 1 : MOST_FACTORS_AT_ONCE;
}

static Error *scale_by_factors(const Scaling *scaling) {
    const ScaleRequest *request = &scaling->request;
    const size_t at_once = factors_at_once(scaling);
    ControlPlane control;
    TRY(controllers_choose(scaling->network, request->controllers, request->assigned,
                           &request->sampling, request->best_sites, scaling->results, &control));
    for (size_t done = 0; done < request->factors.count; done += at_once) {
        const size_t left = request->factors.count - done;
        const ScaleList factors = {request->factors.values + done, left < at_once ? left : at_once};
        Pool scratch = {0};
        Error *error = measure_factors(&scratch, scaling, control.sites, factors);
        pool_free(&scratch);
        TRY(error);
    }
    return NULL;
}

static Error *miles_from_center(Pool *pool, const Scaling *scaling, double **miles) {
    const Network *network = scaling->network;
    const Node *nodes = network->topology->nodes;
    const bool located = topology_located(network->topology);
    Walker *walker = walkers_make(pool, network, 1);
    TRY(pool_check(pool));
    const Tree *tree = network_control_routes(network, &walker->search, scaling->request.center);
    tree_sum(tree, network->length_km, walker->by_step);
    for (uint32_t node = 0; node < network->node_count; node++) {
        double km = walker->by_step[tree->step_of[node]];
        if (located) {
            km = great_circle_km(&nodes[scaling->request.center], &nodes[node]) *
                 network->model.stretch;
        }
        walker->by_node[node] = km / KM_PER_MILE;
    }
    *miles = walker->by_node;
    RESULTS_NOTE(scaling->results, "radius-measure", "radii are %s from %s",
                 located ? "great-circle miles times the stretch" : "miles along the route",
                 nodes[scaling->request.center].name);
    return NULL;
}

/* By node of the whole: its number in `part`, or NO_INDEX. NULL where the pool failed. */
static uint32_t *numbers_in_part(Pool *pool, const Topology *whole, const Topology *part) {
    uint32_t *numbers = POOL_ARRAY(pool, uint32_t, whole->node_count);
    uint32_t next = 0;
    for (uint32_t node = 0; numbers && node < whole->node_count; node++) {
        /* A part shares the names of the whole, so equal names are one pointer. */
        const bool is_kept =
            next < part->node_count && part->nodes[next].name == whole->nodes[node].name;
        numbers[node] = is_kept ? next++ : NO_INDEX;
    }
    return numbers;
}

static Error *masters_inside(Pool *pool, const Scaling *scaling, const uint32_t *numbers,
                             double radius, const uint32_t **inside) {
    const uint32_t *given = scaling->request.assigned;
    uint32_t *assigned = POOL_ARRAY(pool, uint32_t, scaling->network->node_count);
    TRY(pool_check(pool));
    uint32_t moved = 0;
    for (uint32_t node = 0; node < scaling->network->node_count; node++) {
        if (numbers[node] != NO_INDEX) {
            const bool has_master = given[node] != NO_INDEX;
            assigned[numbers[node]] = has_master ? numbers[given[node]] : NO_INDEX;
            moved += has_master && numbers[given[node]] == NO_INDEX;
        }
    }
    if (moved > 0) {
        RESULTS_WARN(scaling->results, "masters-outside",
                     "the part within %g miles lacks the given master of %u of its switches, so "
                     "the nearest controller inside was used",
                     radius, moved);
    }
    *inside = assigned;
    return NULL;
}

static Error *control_inside(Pool *pool, const Scaling *scaling, const Topology *part,
                             double radius, PartControl *control) {
    const NodeSet given = scaling->request.controllers;
    const uint32_t *numbers = numbers_in_part(pool, scaling->network->topology, part);
    uint32_t *nodes = POOL_ARRAY(pool, uint32_t, given.count);
    TRY(pool_check(pool));
    *control = (PartControl){.controllers = {nodes, 0}};
    NodeSet *inside = &control->controllers;
    for (uint32_t i = 0; i < given.count; i++) {
        if (numbers[given.nodes[i]] != NO_INDEX) {
            nodes[inside->count++] = numbers[given.nodes[i]];
        }
    }
    if (given.count > 0 && inside->count == 0) {
        RESULTS_WARN(scaling->results, "no-controller-inside",
                     "no %s lies within %g miles, so that part's best site was used",
                     scaling->request.assigned ? "controller of --masters" : "--controller",
                     radius);
    }
    if (inside->count > 0 && inside->count < given.count) {
        RESULTS_WARN(scaling->results, "controllers-outside",
                     "only %u of the %u controllers lie within %g miles, so the slope per "
                     "mile mixes numbers of them",
                     inside->count, given.count, radius);
    }
    if (scaling->request.assigned && inside->count > 0) {
        TRY(masters_inside(pool, scaling, numbers, radius, &control->assigned));
    }
    return NULL;
}

static Error *scale_to_radius(Pool *pool, const Scaling *scaling, const double *miles,
                              double radius) {
    const Topology *whole = scaling->network->topology;
    bool *keep = POOL_ARRAY(pool, bool, whole->node_count);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < whole->node_count; node++) {
        keep[node] = node == scaling->request.center || !clearly_less(radius, miles[node]);
    }
    Topology disc;
    Topology part;
    uint32_t center = 0;
    const char *dropped = NULL;
    PartControl given;
    TRY(topology_subset(pool, whole, keep, &disc));
    TRY(topology_find_node(&disc, whole->nodes[scaling->request.center].name, &center));
    TRY(components_keep(pool, &disc, center, &part, &dropped));
    ScalePoint point = {.factor = NAN,
                        .radius_mi = radius,
                        .nodes = part.node_count,
                        .dropped = disc.node_count - part.node_count,
                        .mean = comparison_empty()};
    if (point.dropped > 0) {
        RESULTS_NOTE(scaling->results, "cut-off-from-center",
                     "within %g miles but cut off from the centre, and left out: %s", radius,
                     dropped);
    }
    if (part.node_count < 2) {
        RESULTS_NOTE(scaling->results, "center-alone",
                     "the centre is alone within %g miles, so that radius has no flows", radius);
        add_point(scaling, &point);
        return NULL;
    }
    Flows flows;
    TRY(flows_inside(pool, whole, &scaling->network->flows, &part, &flows));
    if (flows_count(&flows) == 0) {
        RESULTS_NOTE(scaling->results, "no-flow-inside",
                     "no flow has both ends within %g miles, so that radius has no times", radius);
        add_point(scaling, &point);
        return NULL;
    }
    TRY(control_inside(pool, scaling, &part, radius, &given));
    if (given.controllers.count == 0 && topology_candidate_count(&part) == 0) {
        RESULTS_NOTE(scaling->results, "no-candidate-inside",
                     "no candidate site lies within %g miles, so that radius has no times", radius);
        add_point(scaling, &point);
        return NULL;
    }
    Model model = scaling->network->model;
    model.flows = &flows;
    return measure_part(pool, scaling, &part, &model, given, &point);
}

/* Round numbers in even steps, the last of which takes in every node. The first step is left out:
 * four radii are 2/5, 3/5, 4/5 and 5/5 of the way to the farthest node. */
static Error *choose_radii(Pool *pool, const double *miles, uint32_t node_count, ScaleList *radii) {
    const double least_span_mi = 1e-6;
    const double most_grains = 50;
    double farthest = least_span_mi;
    for (uint32_t node = 0; node < node_count; node++) {
        farthest = fmax(farthest, miles[node]);
    }
    const double grain = number_round_step(farthest / most_grains);
    double *chosen = POOL_ARRAY(pool, double, radii->count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < radii->count; i++) {
        chosen[i] = grain * ceil(farthest * (double)(i + 2) / (double)(radii->count + 1) / grain);
    }
    radii->values = chosen;
    return NULL;
}

static Error *scale_by_radii(Pool *pool, Scaling *scaling) {
    ScaleList *radii = &scaling->request.radii_mi;
    double *miles = NULL;
    if (scaling->request.center == NO_INDEX) {
        TRY(controllers_best_site(scaling->network, &scaling->request.sampling, BY_WORST,
                                  scaling->request.best_sites, &scaling->request.center));
    }
    TRY(miles_from_center(pool, scaling, &miles));
    if (!radii->values) {
        TRY(choose_radii(pool, miles, scaling->network->node_count, radii));
    }
    for (size_t i = 0; i < radii->count; i++) {
        Pool scratch = {0};
        Error *error = scale_to_radius(&scratch, scaling, miles, radii->values[i]);
        pool_free(&scratch);
        TRY(error);
    }
    return NULL;
}

/* Radii with a count and no values are chosen once the centre is known. */
static void fill_defaults(ScaleRequest *request) {
    static const double usual_factors[] = {0.5, 1, 1.5, 2, 3, 4};
    const size_t usual_radii = 4;
    if (request->factors.count == 0 && request->radii_mi.count == 0) {
        request->factors = (ScaleList){usual_factors, COUNT_OF(usual_factors)};
        request->radii_mi.count = usual_radii;
    }
    if (request->center != NO_INDEX && request->radii_mi.count == 0) {
        request->radii_mi.count = usual_radii;
    }
}

static Error *scale_with(Pool *pool, Scaling *scaling) {
    ScaleRequest *request = &scaling->request;
    TRY(flows_require_any(&scaling->network->flows, scaling->network->topology));
    fill_defaults(request);
    scaling->table = add_scale_table(pool, request, scaling->results);
    Table *slopes = slopes_add_table(scaling->results);
    const Sampling *sampling = &request->sampling;
    if (request->factors.count > 0) {
        TRY(growth_make(pool, request->factors.count, sampling->runs, &scaling->growth));
        TRY(scale_by_factors(scaling));
        slopes_add_row(slopes, "factor", scaling->growth, sampling->level, false, scaling->check);
    }
    if (request->radii_mi.count > 0) {
        /* Each part draws its errors and ties anew, so its runs are not those of the others. */
        const bool unpaired =
            sampling->length_share > 0 || sampling->length_km > 0 || sampling->ties == TIES_RANDOM;
        TRY(growth_make(pool, request->radii_mi.count, unpaired ? 0 : sampling->runs,
                        &scaling->growth));
        TRY(scale_by_radii(pool, scaling));
        const bool sampled =
            sampling->sample > 0 && sampling->sample < scaling->network->flows.sources.count;
        slopes_add_row(slopes, "radius_mi", scaling->growth, sampling->level, sampled,
                       scaling->check);
        if (unpaired) {
            RESULTS_NOTE(
                scaling->results, "unpaired-runs",
                "each radius draws its own length errors, so the slopes per mile have no range");
        }
        if (sampled) {
            RESULTS_NOTE(scaling->results, "rough-slopes",
                         "each radius has its own sample, so the slopes per mile "
                         "are rough and their ratio is left out");
        }
    }
    range_check_warn(scaling->check);
    TRY(pool_check(pool));
    return results_check(scaling->results);
}

Error *scale_analyze(const Network *network, const ScaleRequest *request, Results *results) {
    Pool pool = {0};
    Unscaled unscaled = {0};
    RangeCheck check = {.results = results};
    Scaling scaling = {.network = network,
                       .request = *request,
                       .results = results,
                       .unscaled = &unscaled,
                       .check = &check};
    Error *error = scale_with(&pool, &scaling);
    pool_free(&pool);
    return error;
}
