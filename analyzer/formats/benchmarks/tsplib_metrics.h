/* TSPLIB's rules for the distance between two points. */
#ifndef SDNSCOPE_FORMATS_BENCHMARKS_TSPLIB_METRICS_H
#define SDNSCOPE_FORMATS_BENCHMARKS_TSPLIB_METRICS_H

#include "formats/benchmarks/points.h"

typedef struct {
    const char *name;
    Metric distance;
    const char *description;
    bool geographic; /* x is latitude and y longitude, and distances are in km */
} TsplibMetric;

/* The rule that an EDGE_WEIGHT_TYPE names, or NULL. Only EUC_2D uses `rounding`. */
const TsplibMetric *tsplib_metric(const char *name, Rounding rounding);
/* GEO writes 38 degrees and 24 minutes as 38.24. */
double tsplib_degrees(double coordinate);

#endif
