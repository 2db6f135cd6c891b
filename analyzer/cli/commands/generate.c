#include "cli/commands/export.h"
#include "cli/session.h"
#include "cli/source.h"

#include "analysis/describe.h"
#include "base/text.h"
#include "graph/generate.h"

static void state_needs(const Session *session, const Recipe *recipe) {
    const bool is_waxman = recipe->kind == NETWORK_WAXMAN;
    const bool is_scattered = is_waxman || recipe->kind == NETWORK_GABRIEL;
    const bool is_fat_tree = recipe->kind == NETWORK_FAT_TREE;
    option_needs(session, OPT_DEGREE, is_waxman, "a waxman network");
    option_needs(session, OPT_ALPHA, is_waxman, "a waxman network");
    option_needs(session, OPT_SIDE, is_scattered, "a waxman or gabriel network");
    option_needs(session, OPT_LINK_LENGTH, !is_scattered, "a grid, a ring or a fat tree");
    option_needs(session, OPT_PORTS, is_fat_tree, "a fat tree");
    option_needs(session, OPT_SIZE, !is_fat_tree || recipe->ports == 0,
                 "a size that --ports does not fix");
}

static Error *run_generate(Session *session, Results *results) {
    (void)results;
    const int kind = word_index(session_operand(session), NETWORK_KIND_CHOICES);
    if (kind < 0) {
        return error_usage("generate makes one of " NETWORK_KIND_CHOICES ", not '%s'",
                           session_operand(session));
    }
    const Recipe recipe = {.kind = (NetworkKind)kind,
                           .nodes = option_whole(session, OPT_SIZE),
                           .seed = session_seed(session),
                           .side_km = option_number(session, OPT_SIDE),
                           .link_km = option_number(session, OPT_LINK_LENGTH),
                           .degree = option_whole(session, OPT_DEGREE),
                           .alpha = option_number(session, OPT_ALPHA),
                           .ports = option_whole(session, OPT_PORTS)};
    state_needs(session, &recipe);
    TRY(generate_topology(&session->pool, &recipe, &session->stored));
    TopologyFile file = {0};
    TRY(plan_topology_file(session, &session->stored, &file));
    if (option_given(session, OPT_DB)) {
        TRY(session_save_topology(session));
    }
    return write_topology_file(session, &file);
}

const Command GENERATE_COMMAND = {
    .name = "generate",
    .usage = NETWORK_KIND_CHOICES " [--nodes N] [--to FILE]",
    .summary = "Make a Waxman, Gabriel, grid, ring or fat-tree network",
    .example = "sdnscope generate gabriel --nodes 400 --seed 7 --to gabriel.csv",
    .operand = OPERAND_WORD,
    .options = (const OptionId[]){OPT_SIZE, OPT_TO_FILE, OPT_EXPORT_FORMAT, OPT_SIDE, OPT_DEGREE,
                                  OPT_ALPHA, OPT_LINK_LENGTH, OPT_PORTS, OPT_END},
    .run = run_generate};
