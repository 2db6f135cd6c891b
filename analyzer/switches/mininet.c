#include "switches/mininet.h"

#include "base/resource.h"

#include <inttypes.h>
#include <string.h>
#include <utf8proc.h>

static const char TEMPLATE_PATH[] = "reports/templates/network.py";
/* The template's lines that the rows replace, in the order that they come. */
static const char SWITCHES_MARK[] = "    # A row for each switch.\n";
static const char LINKS_MARK[] = "    # A row for each link.\n";

/* A byte takes this long at 1 Mbit/s. */
#define MS_PER_BYTE_AT_ONE_MBPS 8e-3

/* Anything but printable ASCII is escaped, so that no name can end the literal or the line. */
static void write_python_string(FILE *out, const char *text) {
    fputc('"', out);
    while (*text) {
        utf8proc_int32_t code = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &code);
        if (length < 1) {
            code = (unsigned char)*text;
            length = 1;
        }
        if (code == '"' || code == '\\') {
            fprintf(out, "\\%c", code);
        } else if (code >= ' ' && code <= '~') {
            fputc(code, out);
        } else if (code <= UINT16_MAX) {
            fprintf(out, "\\u%04x", (unsigned)code);
        } else {
            fprintf(out, "\\U%08x", (unsigned)code);
        }
        text += length;
    }
    fputc('"', out);
}

static void write_switch(FILE *out, const Fabric *fabric, uint32_t node) {
    const Switch *const entry = &fabric->switches[node];
    const uint32_t address = entry->host_address;
    fputs("    Switch(", out);
    write_python_string(out, network_name(fabric->network, node));
    fprintf(out, ", \"%s\", \"%016" PRIx64 "\", \"%s\",\n", entry->bridge, entry->dpid,
            entry->file);
    fprintf(out, "           \"%s\", %u, \"%u.%u.%u.%u\", %u, \"%s\"),\n", entry->host,
            entry->host_port, address >> 24, (address >> 16) & UINT8_MAX,
            (address >> 8) & UINT8_MAX, address & UINT8_MAX, entry->prefix.length, entry->host_mac);
}

static void write_link(FILE *out, const Fabric *fabric, uint32_t index) {
    const Network *const network = fabric->network;
    const Link *const link = &network->topology->links[index];
    const size_t forward = 2 * (size_t)index;
    fprintf(out, "    Link(\"%s\", %u, \"%s\", %u, %.12g, %.12g, ",
            fabric->switches[link->source].bridge, port_at(&fabric->ports, index, link->source),
            fabric->switches[link->target].bridge, port_at(&fabric->ports, index, link->target),
            MS_PER_BYTE_AT_ONE_MBPS / network_direction_ms_per_byte(network, forward),
            MS_PER_BYTE_AT_ONE_MBPS / network_direction_ms_per_byte(network, forward + 1));
    if (link_measured(link)) {
        fprintf(out, "%.12g),\n", network->propagation_ms[index]);
    } else {
        fputs("None),\n", out);
    }
}

/* Copies the template as far as `mark`, and moves `*rest` past the mark. */
static Error *copy_until(FILE *out, const char **rest, const char *mark) {
    const char *const found = strstr(*rest, mark);
    if (!found) {
        return error_new("%s lacks a place for the network; rebuild sdnscope", TEMPLATE_PATH);
    }
    fwrite(*rest, 1, (size_t)(found - *rest), out);
    *rest = found + strlen(mark);
    return NULL;
}

Error *mininet_write(FILE *out, const Fabric *fabric) {
    const Topology *const topology = fabric->network->topology;
    const char *rest = resource_text(TEMPLATE_PATH);
    TRY(copy_until(out, &rest, SWITCHES_MARK));
    for (uint32_t node = 0; node < topology->node_count; node++) {
        write_switch(out, fabric, node);
    }
    TRY(copy_until(out, &rest, LINKS_MARK));
    for (uint32_t link = 0; link < topology->link_count; link++) {
        write_link(out, fabric, link);
    }
    fputs(rest, out);
    return NULL;
}
