#include "formats/graphs/sndlib_demands.h"

#include "base/text.h"
#include "formats/draft/signature.h"
#include "formats/graphs/sndlib.h"
#include "formats/graphs/sndlib_xml.h"

static const double MAX_RATE_MBPS = 1e15;

static bool is_xml(const char *text) {
    return text_is_sndlib_xml(text) || is_markup_with(text, "demandValue");
}

/* The bracket must end its line, or a table titled "Demands (Gbps)" would pass. */
static bool opens_demands(const char *text) {
    const char *const opening = "DEMANDS (";
    const char *found = strstr(text, opening);
    if (!found || (found > text && found[-1] != '\n')) {
        return false;
    }
    found += strlen(opening);
    return found[strspn(found, " \t")] == '\n';
}

bool sndlib_has_demands(const char *text) {
    return is_xml(text) || text_is_sndlib(text) || opens_demands(text);
}

static Error *settle_unit(const SndlibFile *file, double given_mbps) {
    Draft *draft = file->draft;
    const double stated_mbps = sndlib_unit_mbps(file);
    if (given_mbps > 0) {
        if (file->unit && stated_mbps > 0 && stated_mbps != given_mbps) {
            DRAFT_WARN(draft, "unit-overridden", "--flows-unit overrides %s, which the file states",
                       file->unit);
        }
        sndlib_scale(file, given_mbps);
        return NULL;
    }
    if (stated_mbps == 0) {
        return error_new("line %u: the unit '%.40s' is not known; convert the demands to "
                         "MBITPERSEC, and name that unit here",
                         file->unit_line, file->unit);
    }
    if (file->unit) {
        DRAFT_NOTE(draft, "flows-unit", "rates are in %s, as its meta data say", file->unit);
    } else {
        DRAFT_NOTE(draft, "flows-unit", "no unit is stated, so rates were taken as Mbit/s");
    }
    sndlib_scale(file, stated_mbps);
    return NULL;
}

static Error *check_demand(const DraftDemand *demand) {
    const bool has_rate = demand->rate_mbps >= 0 && demand->rate_mbps <= MAX_RATE_MBPS;
    if (!*demand->source || !*demand->target || !has_rate) {
        return error_new("line %u: a demand needs a source, a target and a rate from 0 to 1e15 "
                         "Mbit/s; correct this one",
                         demand->line);
    }
    return NULL;
}

Error *sndlib_demands_read(Draft *draft, const char *text, double given_mbps, bool *states_unit) {
    SndlibFile file = {.draft = draft, .demands_only = true};
    if (is_xml(text)) {
        TRY(sndlib_xml_parse(&file, past_blanks(text)));
    } else {
        TRY(sndlib_parse(&file, text));
    }
    *states_unit = file.unit != NULL;
    if (draft->demand_count == 0) {
        return error_new("this SNDlib file lists no demands; name one that does");
    }
    TRY(settle_unit(&file, given_mbps));
    for (size_t i = 0; i < draft->demand_count; i++) {
        TRY(check_demand(&draft->demands[i]));
    }
    return pool_check(draft->pool);
}
