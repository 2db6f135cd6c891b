/* Directions are paired by their ports, before parallel links are merged. With cables A/1-B/2 and
 * A/2-B/1, merging each direction by itself could keep A/1 and B/1, which no cable joins. */
#include "formats/controllers/cabling.h"

#include "base/text.h"
#include "formats/draft/bundle.h"
#include "formats/draft/two_ways.h"

/* How often something was met, and where first. */
typedef struct {
    size_t count;
    const char *example;
} Tally;

typedef struct {
    Inventory *inventory;
    uint32_t *node_of_switch;
    Tally unavailable;
    Tally only_configured;
    Tally unlisted;
    Tally down;
    Tally one_way;
    Tally unequal;
    Tally unnumbered;
    Tally shared;
    size_t by_port_speed;
} Cabling;

static void tally_switch(Tally *tally, const Switch *found) {
    if (tally->count++ == 0) {
        tally->example = found->id;
    }
}

static const char *port_text(const Inventory *inventory, uint32_t index) {
    const Port *port = &inventory->ports[index];
    const char *id = inventory->switches[port->owner].id;
    if (isnan(port->number)) {
        return id;
    }
    return pool_format(inventory->draft->pool, "%s/%.0f", id, port->number);
}

static void tally_link(Tally *tally, const Inventory *inventory, const Listing *listing) {
    if (tally->count++ == 0) {
        tally->example =
            pool_format(inventory->draft->pool, "%s to %s", port_text(inventory, listing->from),
                        port_text(inventory, listing->to));
    }
}

static Error *add_nodes(Cabling *cabling) {
    const Inventory *inventory = cabling->inventory;
    Draft *draft = inventory->draft;
    for (size_t i = 0; i < inventory->switch_count; i++) {
        const Switch *found = &inventory->switches[i];
        cabling->node_of_switch[i] = NO_INDEX;
        if (found->only_configured) {
            tally_switch(&cabling->only_configured, found);
            continue;
        }
        if (found->unavailable) {
            tally_switch(&cabling->unavailable, found);
            continue;
        }
        if (!found->listed) {
            tally_switch(&cabling->unlisted, found);
        }
        TRY(draft_declare_node(draft, found->id, 0, &cabling->node_of_switch[i]));
        DraftNode *made = &draft->nodes[cabling->node_of_switch[i]];
        made->dpid = found->dpid;
        made->node.name = found->name;
        made->node.field[NODE_LATITUDE] = found->latitude;
        made->node.field[NODE_LONGITUDE] = found->longitude;
    }
    if (draft->node_count == 0 && cabling->unavailable.count > 0) {
        return error_new("no switch is available; ask the controller again once they connect");
    }
    if (draft->node_count == 0 && cabling->only_configured.count > 0) {
        return error_new("this is ONOS's network configuration, which only describes switches; "
                         "name the reply of /onos/v1/links, and give this file to --nodes");
    }
    return NULL;
}

static void join_back(Cabling *cabling, Link *link, const Listing *back) {
    Draft *draft = cabling->inventory->draft;
    const int64_t delay_fs = back->values.delay_fs;
    if (measures_differ(link->delay_fs, delay_fs)) {
        tally_link(&cabling->unequal, cabling->inventory, back);
    }
    if (draft->options->asymmetric == ASYMMETRIC_LAST && delay_fs != NOT_GIVEN) {
        link->delay_fs = delay_fs;
    }
    link->delay_fs = measures_reconcile(link->delay_fs, delay_fs, draft->options->asymmetric);
    two_ways_join(draft, link, &back->values);
}

static void plug_in(Cabling *cabling, Link *link, const Listing *listing) {
    const Inventory *inventory = cabling->inventory;
    Port *from = &inventory->ports[listing->from];
    Port *to = &inventory->ports[listing->to];
    link->field[LINK_SOURCE_PORT] = from->number;
    link->field[LINK_TARGET_PORT] = to->number;
    if (isnan(from->number) || isnan(to->number)) {
        tally_link(&cabling->unnumbered, inventory, listing);
    }
    if (from->linked || to->linked) {
        tally_link(&cabling->shared, inventory, listing);
    }
    from->linked = true;
    to->linked = true;
    const double speed_mbps = fmin(from->speed_mbps, to->speed_mbps);
    if (isnan(link->field[LINK_BANDWIDTH]) && !isnan(speed_mbps)) {
        link->field[LINK_BANDWIDTH] = speed_mbps;
        cabling->by_port_speed++;
    }
}

/* `back` is NULL where only one direction is listed. */
static Error *add_link(Cabling *cabling, const Listing *listing, const Listing *back) {
    const Inventory *inventory = cabling->inventory;
    Link link = listing->values;
    link.source = cabling->node_of_switch[inventory->ports[listing->from].owner];
    link.target = cabling->node_of_switch[inventory->ports[listing->to].owner];
    const bool lacks_an_end = link.source == NO_INDEX || link.target == NO_INDEX;
    if (lacks_an_end || listing->inactive || (back && back->inactive)) {
        tally_link(&cabling->down, inventory, listing);
        return NULL;
    }
    if (back) {
        join_back(cabling, &link, back);
    } else {
        tally_link(&cabling->one_way, inventory, listing);
        if (inventory->draft->options->asymmetric == ASYMMETRIC_ERROR) {
            return NULL;
        }
    }
    plug_in(cabling, &link, listing);
    return draft_add_link(inventory->draft, &link, (Place){0});
}

static void warn(Draft *draft, const char *id, Tally tally, const char *what) {
    if (tally.count > 0) {
        DRAFT_WARN(draft, id, "%s: %zu, such as %s", what, tally.count, tally.example);
    }
}

static void report_switches(const Cabling *cabling) {
    Draft *draft = cabling->inventory->draft;
    const size_t hosts = cabling->inventory->hosts.count;
    if (hosts > 0) {
        DRAFT_NOTE(draft, "hosts", "%zu host%s left out", hosts, plural(hosts));
    }
    warn(draft, "unavailable-switches", cabling->unavailable, "unavailable switches were left out");
    warn(draft, "configured-switches", cabling->only_configured,
         "switches that are configured, but in no reply, were left out");
    const size_t reported = cabling->inventory->switch_count - cabling->only_configured.count;
    if (cabling->unlisted.count == reported) {
        DRAFT_NOTE(draft, "links-only",
                   "the switches are those at the links' ends; for the rest and their details, "
                   "add the reply that lists them, or give it to --nodes");
    } else {
        warn(draft, "unlisted-switches", cabling->unlisted,
             "switches that only the links name were added");
    }
}

static Error *report_directions(const Cabling *cabling) {
    Draft *draft = cabling->inventory->draft;
    const Asymmetric rule = draft->options->asymmetric;
    if (rule == ASYMMETRIC_ERROR && cabling->unequal.count > 0) {
        return error_new("links are undirected, but the latency of %s differs from the way back; "
                         "choose with --asymmetric min|max|mean|last",
                         cabling->unequal.example);
    }
    const size_t settled = cabling->unequal.count + cabling->one_way.count;
    if (rule == ASYMMETRIC_ERROR) {
        warn(draft, "one-way-links", cabling->one_way,
             "links listed in one direction only were left out (--asymmetric min keeps them)");
    } else if (settled > 0) {
        import_use(draft->options, USE_ASYMMETRIC);
        DRAFT_NOTE(draft, "asymmetric-links", "%zu asymmetric link%s settled by --asymmetric %s",
                   settled, plural(settled), word_at(draft->pool, ASYMMETRIC_CHOICES, (int)rule));
    }
    return NULL;
}

static void report_links(const Cabling *cabling) {
    const Inventory *inventory = cabling->inventory;
    Draft *draft = inventory->draft;
    warn(draft, "inactive-links", cabling->down,
         "links that are inactive, or end at an unavailable switch, were left out");
    warn(draft, "unnumbered-ports", cabling->unnumbered, "links have a port with no number");
    warn(draft, "shared-ports", cabling->shared,
         "links share a port with another, as they do across a switch that the controller does "
         "not see");
    if (cabling->by_port_speed > 0) {
        DRAFT_NOTE(draft, "port-speeds", "%zu bandwidth%s taken from the speed of the slower port",
                   cabling->by_port_speed, plural(cabling->by_port_speed));
    }
    if (inventory->repeats > 0) {
        DRAFT_NOTE(draft, "repeated-listings", "%zu repeated listing%s of links read as the last",
                   inventory->repeats, plural(inventory->repeats));
    }
    if (inventory->listing_count == 0 && draft->options->connect == CONNECT_NONE) {
        DRAFT_WARN(draft, "switches-only",
                   "no link between switches is listed; add the reply that lists the links, or "
                   "check that the controller discovers them");
    }
}

Error *cabling_settle(Inventory *inventory) {
    Draft *draft = inventory->draft;
    Cabling cabling = {.inventory = inventory,
                       .node_of_switch =
                           POOL_ARRAY(draft->pool, uint32_t, inventory->switch_count)};
    TRY(pool_check(draft->pool));
    TRY(add_nodes(&cabling));
    draft->pairs = PAIRS_PARALLEL;
    for (size_t i = 0; i < inventory->listing_count; i++) {
        const Listing *listing = &inventory->listings[i];
        const Listing *back = inventory_find_listing(inventory, listing->to, listing->from);
        if (!back || back >= listing) {
            TRY(add_link(&cabling, listing, back));
        }
    }
    DRAFT_EXPLAIN(draft, "layout", "a controller's replies, with directions paired by their ports");
    report_switches(&cabling);
    report_links(&cabling);
    return report_directions(&cabling);
}
