#include "cli/commands/score_inputs.h"

#include "base/string_set.h"
#include "base/text.h"
#include "cli/file_options.h"
#include "cli/source.h"
#include "formats/table/document.h"
#include "formats/table/node_list.h"
#include "formats/table/placements.h"
#include "placement/objectives/sum.h"

static Error *read_network(Session *session, ScoreInput *input) {
    TRY(session_read_operand(session, &session->pool, input->operand, &input->stored));
    input->name = input->stored.name;
    input->topology = input->stored;
    return session_adjust(session, &session->pool, &input->topology);
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static Error *read_networks(Session *session, ScoreInputs *inputs) {
    Pool *pool = &session->pool;
    NameMap seen = {.pool = pool};
    for (uint32_t i = 0; i < inputs->count; i++) {
        ScoreInput *input = &inputs->items[i];
        const char *operand = session->arguments.operands.texts[i];
        const char *file = file_name(operand);
        *input = (ScoreInput){
            .operand = operand, .name = pool_substring(pool, file, strcspn(file, ".")), .twin = i};
        Error *error = read_network(session, input);
        if (error) {
            input->failure = pool_string(pool, error_message(error));
            error_free(error);
            continue;
        }
        const Checksum checksum = topology_checksum(&input->topology);
        /* One network under two sets of demands is two cases. */
        const bool has_own_flows =
            option_given(session, OPT_FLOWS) && input->topology.demands.count > 0;
        const char *content = has_own_flows ? operand : pool_string(pool, checksum.hex);
        if (name_map_get(&seen, content) == NO_INDEX) {
            TRY(name_map_put(&seen, content, i));
        }
        input->twin = name_map_get(&seen, content);
    }
    return pool_check(pool);
}

static void tell_names_apart(Pool *pool, const ScoreInputs *inputs) {
    bool *is_shared = POOL_ARRAY(pool, bool, inputs->count);
    for (size_t i = 0; is_shared && i < inputs->count; i++) {
        for (size_t j = 0; j < inputs->count; j++) {
            is_shared[i] |= i != j && same_text(inputs->items[i].name, inputs->items[j].name);
        }
    }
    for (size_t i = 0; is_shared && i < inputs->count; i++) {
        if (is_shared[i]) {
            inputs->items[i].name = inputs->items[i].operand;
        }
    }
}

typedef enum { BY_NAME, BY_OPERAND, BY_FILE, BY_STEM, BY_COUNT } Naming;

static bool is_called(const ScoreInput *input, const char *name, Naming naming) {
    const char *file = file_name(input->operand);
    switch (naming) {
    case BY_NAME:
        return same_text(name, input->name);
    case BY_OPERAND:
        return same_text(name, input->operand);
    case BY_FILE:
        return strcasecmp(file_name(name), file) == 0 || strcasecmp(name, input->name) == 0;
    default:
        return strncasecmp(name, file, strlen(name)) == 0 && file[strlen(name)] == '.';
    }
}

static Error *unknown_network(const ScoreInputs *inputs, const char *name) {
    const char *nearest = inputs->items[0].name;
    for (size_t i = 1; i < inputs->count; i++) {
        if (text_distance(name, inputs->items[i].name) < text_distance(name, nearest)) {
            nearest = inputs->items[i].name;
        }
    }
    return error_new("the network '%s' is not among those given, whose nearest name is '%s'; add "
                     "it to the command, or correct the row",
                     name, nearest);
}

static Error *find_network(const ScoreInputs *inputs, const char *name, uint32_t *found) {
    *found = inputs->count == 1 && !*name ? 0 : NO_INDEX;
    if (!*name) {
        return *found == 0 ? NULL : error_new("the row names no network; write its name in");
    }
    for (Naming naming = BY_NAME; naming < BY_COUNT && *found == NO_INDEX; naming++) {
        for (uint32_t i = 0; i < inputs->count; i++) {
            if (!is_called(&inputs->items[i], name, naming)) {
                continue;
            }
            if (*found == NO_INDEX) {
                *found = i;
            } else if (inputs->items[i].twin != inputs->items[*found].twin) {
                return error_new("'%s' could be %s or %s; write the file's path", name,
                                 inputs->items[*found].operand, inputs->items[i].operand);
            }
        }
    }
    return *found == NO_INDEX ? unknown_network(inputs, name) : NULL;
}

typedef struct {
    Session *session;
    const ScoreInputs *inputs;
    NameIndex *names; /* of each input's nodes */
    NameMap input_of_name;
    bool names_networks;
} Matching;

static Error *give_to(const Matching *matching, uint32_t index, const PlacementRow *row,
                      GivenPlacement given) {
    Pool *pool = &matching->session->pool;
    ScoreInput *input = &matching->inputs->items[index];
    if (!input->failure) {
        TRY(node_list_read(pool, &input->topology, &matching->names[index], row->controllers,
                           &given.sites));
        if (row->k > 0 && row->k != given.sites.count) {
            return error_new("k is %u, but the row names %u site%s; correct one of the two", row->k,
                             given.sites.count, plural(given.sites.count));
        }
    }
    given.is_repeat = !matching->names_networks && input->twin != index;
    GivenPlacements *list = &input->given;
    TRY(POOL_RESERVE(pool, list->items, list->capacity, list->count + 1));
    list->items[list->count++] = given;
    return NULL;
}

static Error *match_row(Matching *matching, const PlacementRow *row, GivenPlacement given) {
    if (!matching->names_networks) {
        for (uint32_t i = 0; i < matching->inputs->count; i++) {
            TRY(give_to(matching, i, row, given));
        }
        return NULL;
    }
    uint32_t index = name_map_get(&matching->input_of_name, row->network);
    if (index == NO_INDEX) {
        TRY(find_network(matching->inputs, row->network, &index));
        TRY(name_map_put(&matching->input_of_name, row->network, index));
    }
    return give_to(matching, index, row, given);
}

static const char *place_of(Session *session, const PlacementRow *row) {
    return pool_format(&session->pool, "%s: %s", option_text(session, OPT_PLACEMENTS), row->place);
}

/* The objectives that the rows name stand in for --objective, and get their usual spelling. */
static Error *adopt_objectives(Session *session, const PlacementRows *rows) {
    StringSet named = {0};
    for (PlacementRow *row = rows->rows; row < rows->rows + rows->count; row++) {
        if (!*row->objective) {
            continue;
        }
        if (option_given(session, OPT_OBJECTIVE)) {
            SESSION_NOTE(session, "objective-column",
                         "every placement is scored on --objective, whatever its row names");
            row->objective = "";
            continue;
        }
        const Objective *objective = NULL;
        Error *error = objective_parse(&session->pool, row->objective, "--objective", &objective);
        if (error) {
            /* It is a fault of the file, and no wrong usage. */
            return error_first(error_new("%s: %s", place_of(session, row), error_message(error)),
                               error);
        }
        row->objective = objective->name;
        string_set_add(&named, &session->pool, objective->name);
    }
    if (named.count > 0) {
        session->arguments.options[OPT_OBJECTIVE] =
            (Given){.texts = named.items, .count = named.count};
        SESSION_NOTE(session, "objective-column",
                     "each placement is scored on the objective that its row names; --objective "
                     "overrules that");
    }
    return NULL;
}

static Error *read_rows(Session *session, PlacementRows *rows) {
    InputFile file;
    const ImportOptions options = side_file_options(session);
    TRY(input_file_read(&session->pool, option_text(session, OPT_PLACEMENTS), &file));
    string_set_add(&session->staging.protected_paths, &session->pool, file.path);
    TRY(placements_file_read(&session->pool, &file, &options, &session->notes, rows));
    const Checksum checksum = checksum_of(file.bytes, file.size);
    SESSION_NOTE(session, "placements-read", "read %zu placement%s from %s, whose SHA-256 is %s",
                 rows->count, plural(rows->count), file.path, checksum.hex);
    return NULL;
}

static Error *read_placements(Session *session, const ScoreInputs *inputs) {
    Pool *pool = &session->pool;
    PlacementRows rows;
    TRY(read_rows(session, &rows));
    Matching matching = {session, inputs, POOL_ARRAY(pool, NameIndex, inputs->count),
                         (NameMap){.pool = pool}, rows.names_networks};
    TRY(pool_check(pool));
    for (size_t i = 0; i < inputs->count; i++) {
        matching.names[i] = topology_names(pool, &inputs->items[i].topology);
    }
    if (!rows.names_networks && inputs->count > 1) {
        SESSION_NOTE(session, "no-network-column",
                     "the file has no column network, so each row is scored on every network");
    }
    TRY(adopt_objectives(session, &rows));
    if (rows.metric && !option_given(session, OPT_METRIC)) {
        SESSION_WARN(session, "metric-differs",
                     "the placements' file has scores in %s, but they are scored here in ms; give "
                     "--metric %s, or --metric ms to confirm",
                     rows.metric, rows.metric);
    }
    for (size_t i = 0; i < rows.count; i++) {
        const PlacementRow *row = &rows.rows[i];
        const GivenPlacement given = {.position = i,
                                      .place = place_of(session, row),
                                      .label = *row->label ? row->label : "given",
                                      .objective = row->objective};
        TRY(error_wrap(match_row(&matching, row, given), "%s", given.place));
    }
    return pool_check(pool);
}

Error *score_inputs_read(Session *session, ScoreInputs *inputs) {
    const size_t count = session->arguments.operands.count;
    *inputs = (ScoreInputs){POOL_ARRAY(&session->pool, ScoreInput, count), count};
    TRY(pool_check(&session->pool));
    if (count == 1) {
        TRY(session_load_topology(session));
        inputs->items[0] = (ScoreInput){.operand = session_operand(session),
                                        .name = session->topology.name,
                                        .stored = session->stored,
                                        .topology = session->topology};
    } else if (option_given(session, OPT_NAME) || option_given(session, OPT_NODES)) {
        return error_usage("--name and --nodes suit one file; with several, score reads "
                           "X.nodes.csv beside each X");
    } else {
        TRY(read_networks(session, inputs));
        tell_names_apart(&session->pool, inputs);
    }
    return option_given(session, OPT_PLACEMENTS) ? read_placements(session, inputs) : NULL;
}
