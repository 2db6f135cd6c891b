/* The tables of `place`. */
#ifndef SDNSCOPE_PLACEMENT_PLACE_TABLES_H
#define SDNSCOPE_PLACEMENT_PLACE_TABLES_H

#include "placement/placer.h"

typedef struct {
    Placer *placer;
    const Problem *problem;
    const PlaceRequest *request;
    Results *results;
    Table *best;
    Table *assignment;
    Table *pareto;
    Table *distribution;
    Table *limits;
    Table *controllers;
    Table *cloud;
    bool has_status;
    bool names_leaders;
} PlaceTables;

PlaceTables place_tables_make(Placer *placer);
/* To the tables of its masters, loads and limits. */
MUST_CHECK Error *place_tables_add_details(const PlaceTables *tables, const char *label,
                                           const Answer *answer);

typedef struct {
    const Objective *objective;
    Answer answer;
    const Answer *evaluated;      /* the sites of --evaluate, or NULL */
    const Enumerated *enumerated; /* NULL unless the answer came from one */
    size_t column;                /* the objective's there */
} BestRow;

/* With its details. */
MUST_CHECK Error *place_tables_add_best(PlaceTables *tables, const BestRow *row);
/* `ties` is 0 on an approximate front. */
MUST_CHECK Error *place_tables_add_point(const PlaceTables *tables, const uint32_t *rows,
                                         uint32_t k, const Objectives *objectives, uint64_t ties);

typedef struct {
    bool sampled;
    double possible; /* placements of this size, within the limits or not */
} CloudOrigin;

void place_tables_add_to_cloud(PlaceTables *tables, Placed *placed, const Objectives *objectives,
                               CloudOrigin origin);

#endif
