#include "cli/options.h"

#include "analysis/sampling.h"
#include "formats/export.h"
#include "formats/import.h"
#include "model/network.h"
#include "placement/methods.h"
#include "report/render.h"
#include "routing/multicast.h"
#include "routing/route.h"
#include "simulation/scenario.h"

const char *const GROUP_TITLES[GROUP_COUNT] = {
    [GROUP_TRAFFIC] = "Traffic",
    [GROUP_EQUIPMENT] = "Switches and controllers",
    [GROUP_MODEL] = "The model of delays",
    [GROUP_INTERVALS] = "Uncertainty and sampling",
    [GROUP_IMPORT] = "Reading a topology",
    [GROUP_OUTPUT] = "Output",
    [GROUP_FLOWS] = "Reading a file of flows",
    [GROUP_GENERAL] = "Every command",
};

const Option OPTIONS[OPTION_COUNT] = {
#define OPTION(id, ...) [id] = {__VA_ARGS__},
#include "cli/options/all.def"
#undef OPTION
};
