#include "model/header.h"

#include "base/text.h"

static const struct {
    const char *name;
    const char *label_noun;
} HEADERS[] = {[HEADER_PORTS] = {"ports", "port label"},
               [HEADER_SEGMENTS] = {"segments", "segment"},
               [HEADER_NEXT_HOP_SEGMENTS] = {"next-hop-segments", "next-hop segment"}};

const char *header_name(Header header) {
    return HEADERS[header].name;
}

const char *header_label_noun(Header header) {
    return HEADERS[header].label_noun;
}

Header header_named(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(HEADERS); i++) {
        if (same_text(name, HEADERS[i].name)) {
            return (Header)i;
        }
    }
    return HEADER_PORTS;
}

void header_steps(const Network *network, const Tree *tree, HeaderStep *by_step) {
    by_step[0] = HEADER_AT_INGRESS;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        by_step[at] =
            header_extend(network, by_step[step.parent], tree->steps[step.parent].node, step.node);
    }
}

PathHeader path_header_make(Pool *pool, size_t most_nodes) {
    return (PathHeader){.labels = POOL_ARRAY(pool, Label, most_nodes),
                        .relays = POOL_ARRAY(pool, uint32_t, most_nodes)};
}

static LabelKind label_kind(Header header, HeaderStep step) {
    if (header == HEADER_PORTS) {
        return LABEL_PORT;
    }
    return step.one_link ? LABEL_ADJACENCY_SEGMENT : LABEL_NODE_SEGMENT;
}

void path_header_find(PathHeader *header, const Network *network, const uint32_t *nodes,
                      uint32_t node_count) {
    const Model *model = &network->model;
    HeaderStep step = HEADER_AT_INGRESS;
    uint32_t pushed_at = 0;
    header->label_count = 0;
    header->relay_count = 0;
    for (uint32_t at = 0; at + 1 < node_count; at++) {
        step = header_extend(network, step, nodes[at], nodes[at + 1]);
        if (header_leaves_relay(model->header, model->max_depth, step)) {
            header->relays[header->relay_count++] = at;
            pushed_at = at;
        }
        if (header_sends_on_own_port(model->header) && at == pushed_at) {
            continue;
        }
        if (step.opens) {
            header->labels[header->label_count++] =
                (Label){label_kind(model->header, step), at, at + 1, pushed_at};
        } else {
            header->labels[header->label_count - 1].to = at + 1;
        }
    }
}
