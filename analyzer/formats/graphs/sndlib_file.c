#include "formats/graphs/sndlib_file.h"

#include "base/text.h"

static const double BPS_PER_MBPS = 1e6;
static const double MAX_RATE_MBPS = 1e15;

void sndlib_state_unit(SndlibFile *file, const char *unit, size_t length, uint32_t line) {
    text_trim(&unit, &length);
    if (length > 0) {
        file->unit = pool_substring(file->draft->pool, unit, length);
        file->unit_line = line;
    }
}

double sndlib_unit_mbps(const SndlibFile *file) {
    if (!file->unit) {
        return 1;
    }
    const int thousands =
        word_index(file->unit, "BITPERSEC|KBITPERSEC|MBITPERSEC|GBITPERSEC|TBITPERSEC");
    if (thousands >= 0) {
        return pow(1000, thousands) / BPS_PER_MBPS;
    }
    return rate_unit_bps(file->unit) / BPS_PER_MBPS;
}

void sndlib_scale(const SndlibFile *file, double unit_mbps) {
    Draft *draft = file->draft;
    for (size_t i = 0; i < draft->link_count; i++) {
        draft->links[i].link.field[LINK_BANDWIDTH] *= unit_mbps;
    }
    for (size_t i = 0; i < draft->demand_count; i++) {
        draft->demands[i].rate_mbps *= unit_mbps;
    }
}

static bool has_rates(const Draft *draft) {
    for (size_t i = 0; i < draft->link_count; i++) {
        if (!isnan(draft->links[i].link.field[LINK_BANDWIDTH])) {
            return true;
        }
    }
    return draft->demand_count > 0;
}

static Error *check_capacities(const Draft *draft) {
    for (size_t i = 0; i < draft->link_count; i++) {
        if (draft->links[i].link.field[LINK_BANDWIDTH] > MAX_RATE_MBPS) {
            return draft_error(draft, draft->links[i].place,
                               "the capacity is past 1e15 Mbit/s; check the file's unit");
        }
    }
    return NULL;
}

Error *sndlib_finish_network(const SndlibFile *file) {
    Draft *draft = file->draft;
    const double unit_mbps = sndlib_unit_mbps(file);
    if (unit_mbps == 0 && has_rates(draft)) {
        return error_new("line %u: the unit '%.40s' is not known; convert the capacities and "
                         "demands to MBITPERSEC, and name that unit here",
                         file->unit_line, file->unit);
    }
    sndlib_scale(file, unit_mbps);
    if (unit_mbps != 1 && has_rates(draft)) {
        DRAFT_NOTE(draft, "sndlib-unit", "capacities and demands were converted from %s to Mbit/s",
                   file->unit);
    }
    if (draft->link_count == 0 && draft->demand_count > 0 &&
        draft->options->connect == CONNECT_NONE) {
        DRAFT_WARN(draft, "demands-only",
                   "the file has demands but no links; name the network's own file as the "
                   "topology, and give this one to --flows");
    }
    return check_capacities(draft);
}
