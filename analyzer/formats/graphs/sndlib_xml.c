/* SNDlib's XML format (Orlowski et al.). A link's bandwidth is its pre-installed capacity;
 * additional modules are offers, not equipment. Both directions may be listed. */
#include "formats/graphs/sndlib_xml.h"

#include "formats/draft/demands.h"
#include "formats/draft/input_format.h"
#include "formats/draft/signature.h"
#include "formats/graphs/record.h"
#include "formats/text/xml.h"

typedef struct {
    SndlibFile *shared;
    Record record;
    bool pixels;
    bool geographical;
    uint32_t line;
    DraftDemand demand; /* the one being read */
    double routing_unit;
} SndlibXml;

static Error *on_start(void *context, const XmlElement *element) {
    SndlibXml *file = context;
    const char *kind = xml_attribute(element, "coordinatesType");
    const char *id = xml_attribute(element, "id");
    if (same_text(element->parent, "demands")) {
        file->demand = (DraftDemand){.rate_mbps = NAN, .line = element->line};
        file->routing_unit = 1;
    }
    if (file->shared->demands_only) {
        return NULL;
    }
    if (kind && same_text(kind, "pixel")) {
        file->pixels = true;
        DRAFT_NOTE(file->record.draft, "pixel-coordinates",
                   "the coordinates are pixels, not degrees, and were not used");
    }
    file->geographical |= kind && same_text(kind, "geographical");
    if (word_in(element->parent, "nodes|links")) {
        file->line = element->line;
        if (id) {
            record_set(&file->record, "id", id);
        }
    }
    return NULL;
}

static double number_or_nan(const char *text) {
    double number = 0;
    return number_parse(text, &number) ? number : NAN;
}

static void take_demand_part(SndlibXml *file, const XmlElement *element) {
    const char *start = element->text;
    size_t length = strlen(start);
    text_trim(&start, &length);
    const char *text = pool_substring(file->record.draft->pool, start, length);
    if (same_text(element->name, "source")) {
        file->demand.source = text;
    } else if (same_text(element->name, "target")) {
        file->demand.target = text;
    } else if (same_text(element->name, "demandValue")) {
        file->demand.rate_mbps = number_or_nan(text);
    } else if (same_text(element->name, "routingUnit")) {
        file->routing_unit = number_or_nan(text);
    }
}

static Error *take_network_part(SndlibXml *file, const XmlElement *element) {
    const char *name = element->name;
    if (same_text(element->parent, "coordinates") && !file->pixels && word_in(name, "x|y")) {
        record_set(&file->record, same_text(name, "x") ? "longitude" : "latitude", element->text);
        file->record.draft->bare_positions = !file->geographical;
    } else if (same_text(element->parent, "link") && word_in(name, "source|target")) {
        record_set(&file->record, name, element->text);
    } else if (same_text(element->parent, "preInstalledModule") && same_text(name, "capacity")) {
        record_set(&file->record, "bandwidth_mbps", element->text);
    } else if (same_text(element->parent, "nodes")) {
        return record_add_node(&file->record, file->line);
    } else if (same_text(element->parent, "links")) {
        return record_add_link(&file->record, file->line);
    }
    return NULL;
}

static Error *on_end(void *context, const XmlElement *element) {
    SndlibXml *file = context;
    if (same_text(element->parent, "meta") && same_text(element->name, "unit")) {
        sndlib_state_unit(file->shared, element->text, strlen(element->text), element->line);
    } else if (same_text(element->parent, "demand")) {
        take_demand_part(file, element);
    } else if (same_text(element->parent, "demands")) {
        file->demand.rate_mbps *= file->routing_unit;
        return draft_add_demand(file->record.draft, file->demand);
    } else if (!file->shared->demands_only) {
        return take_network_part(file, element);
    }
    return NULL;
}

Error *sndlib_xml_parse(SndlibFile *file, const char *text) {
    SndlibXml xml = {.shared = file, .record = record_make(file->draft)};
    TRY(xml_read(text, strlen(text), "UTF-8", on_start, on_end, &xml));
    return file->demands_only ? NULL : record_finish(&xml.record);
}

static Error *sndlib_xml_read(Draft *draft, const char *text) {
    SndlibFile file = {.draft = draft};
    draft->pairs = PAIRS_MIRRORED;
    TRY(sndlib_xml_parse(&file, text));
    return sndlib_finish_network(&file);
}

bool text_is_sndlib_xml(const char *text) {
    return is_markup_with(text, "networkStructure");
}

const InputFormat SNDLIB_XML_FORMAT = {
    .name = "sndlib-xml", .recognise = text_is_sndlib_xml, .read = sndlib_xml_read};
