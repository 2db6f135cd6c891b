/* From the TOPOLOGY operand to a topology that has passed through a store. */
#include "cli/source.h"

#include "base/text.h"
#include "cli/file_options.h"
#include "cli/record.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "formats/draft/values.h"
#include "formats/import.h"
#include "graph/components.h"
#include "graph/node_roles.h"
#include "store/pass_through.h"

#include <sys/stat.h>
#include <unistd.h>

/* A folder does not count, so that `study os3e --out os3e` works twice. */
static bool is_file(const char *path) {
    struct stat status;
    return same_text(path, "-") || (stat(path, &status) == 0 && !S_ISDIR(status.st_mode));
}

/* A file's name need not be UTF-8, but a topology's must. */
static const char *valid_name(Pool *pool, const char *name) {
    Text valid = {.pool = pool};
    for (size_t left = strlen(name); left > 0;) {
        size_t length = utf8_valid_length(name, left);
        if (length > 0) {
            text_append(&valid, name, length);
        } else {
            text_add(&valid, "?");
            length = 1;
        }
        name += length;
        left -= length;
    }
    return text_string(&valid);
}

static Error *import_from(Session *session, Pool *scratch, Pool *pool, const char *operand,
                          Topology *topology) {
    bool used[USE_COUNT] = {false};
    ImportOptions options;
    TRY(network_options(session, used, &options));
    InputFiles files;
    *topology = (Topology){0};
    if (is_file(operand)) {
        TRY(input_files_read(scratch, operand, &options, &files));
    } else {
        TRY(input_files_bundled(scratch, operand, &options, &files));
    }
    if (!files.network.bytes) {
        return NULL;
    }
    TRY(import_topology(pool, &files, &options, topology));
    network_options_need(session, used);
    notes_add_all(&session->reading, &session->pool, &topology->reading);
    const InputFile *const inputs[] = {&files.network, &files.nodes, &files.link_columns};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i]->bytes && (is_file(operand) || inputs[i]->path == options.nodes_path)) {
            string_set_add(&session->staging.protected_paths, &session->pool, inputs[i]->path);
        }
    }
    if (files.nodes.bytes) {
        session->nodes_input = checksum_of(files.nodes.bytes, files.nodes.size);
    }
    if (option_given(session, OPT_NAME)) {
        topology->name = option_text(session, OPT_NAME);
    }
    topology->name = valid_name(pool, topology->name);
    if (is_file(operand)) {
        topology->origin = valid_name(pool, topology->origin);
    } else {
        topology->origin = "bundled";
    }
    return pool_check(pool);
}

Error *session_import(Session *session, Pool *pool, const char *operand, Topology *topology) {
    Pool scratch = {0};
    Error *error = import_from(session, &scratch, pool, operand, topology);
    pool_free(&scratch);
    return error;
}

static Error *apply_default_length(const Session *session, Pool *pool, Topology *topology) {
    const char *text = option_text(session, OPT_DEFAULT_LENGTH);
    const Value value = value_read(text, '.');
    Unit unit = value.unit;
    if (unit == UNIT_NONE) {
        unit = unit_given(session);
    }
    if (unit == UNIT_NONE) {
        unit = UNIT_MI;
    }
    Link filler = link_blank(0, 0);
    Error *error = value_set_measure(&filler, text, value, unit, false);
    if (error) {
        error_free(error);
        return error_usage(
            "--default-length takes a length or a delay, such as 100km or 1ms, not '%s'", text);
    }
    const uint32_t unknown = topology_unmeasured_links(topology);
    option_needs(session, OPT_DEFAULT_LENGTH, unknown > 0, "a link of unknown length");
    if (unknown == 0) {
        return NULL;
    }
    if (value.unit == UNIT_NONE) {
        option_needs(session, OPT_UNIT, true, "a bare number");
    }
    topology->links = pool_copy(pool, topology->links, topology->link_count, sizeof(Link));
    TRY(pool_check(pool));
    for (Link *link = topology->links; link < topology->links + topology->link_count; link++) {
        if (!link_measured(link)) {
            link->length_nm = filler.length_nm;
            link->delay_fs = filler.delay_fs;
        }
    }
    Notes kept = notes_without(&topology->notes, pool, NOTE_UNKNOWN_LENGTHS);
    notes_add(&kept, pool, SEVERITY_NOTE, NOTE_DEFAULT_LENGTH,
              "%u link%s of unknown length set to %g %s by --default-length", unknown,
              plural(unknown), (double)value.number, unit_name(unit));
    topology->notes = kept;
    return NULL;
}

/* `listed` is their count before any node was left out. */
static void note_demands(Pool *pool, Topology *topology, size_t listed) {
    static const char id[] = "demands-included";
    const size_t count = topology->demands.count;
    topology->notes = notes_without(&topology->notes, pool, id);
    if (count < listed) {
        notes_add(&topology->notes, pool, SEVERITY_NOTE, "demands-dropped",
                  "%zu of %zu demands were left out with their nodes", listed - count, listed);
    }
    if (count > 0) {
        notes_add(&topology->notes, pool, SEVERITY_NOTE, id,
                  "the network comes with %zu demand%s, read as Mbit/s, for --flows included",
                  count, plural(count));
    }
}

Error *session_choose_nodes(const Session *session, Pool *pool, Topology *topology) {
    const size_t demands = topology->demands.count;
    option_needs(session, OPT_EXTERNAL, topology_role_count(topology, NODE_ROLE_EXTERNAL) > 0,
                 "a network with external nodes");
    if (option_given(session, OPT_EXTERNAL) &&
        word_in(option_text(session, OPT_EXTERNAL), "drop")) {
        TRY(roles_drop_external(pool, topology));
    }
    if (option_given(session, OPT_LARGEST_COMPONENT)) {
        const uint32_t before = topology->node_count;
        const char *dropped = NULL;
        TRY(components_keep(pool, topology, NO_INDEX, topology, &dropped));
        option_needs(session, OPT_LARGEST_COMPONENT, topology->node_count < before,
                     "a network in several parts");
        if (topology->node_count < before) {
            notes_add(&topology->notes, pool, SEVERITY_NOTE, "largest-component",
                      "kept the largest part, %u of %u nodes, and left out %s",
                      topology->node_count, before, dropped);
        }
    }
    roles_note_counts(pool, topology);
    note_demands(pool, topology, demands);
    return pool_check(pool);
}

Error *session_fill_lengths(const Session *session, Pool *pool, Topology *topology) {
    if (option_given(session, OPT_DEFAULT_LENGTH)) {
        TRY(apply_default_length(session, pool, topology));
    }
    return NULL;
}

Error *session_adjust(const Session *session, Pool *pool, Topology *topology) {
    TRY(session_choose_nodes(session, pool, topology));
    return session_fill_lengths(session, pool, topology);
}

const char *session_store_path(const Session *session) {
    return option_given(session, OPT_DB) ? option_text(session, OPT_DB) : DEFAULT_STORE;
}

Error *session_open_store(Session *session, StoreMode mode) {
    string_set_add(&session->staging.protected_paths, &session->pool, session_store_path(session));
    if (session->store) {
        return NULL;
    }
    return record_open_store(session_store_path(session), mode, &session->store);
}

Error *session_save_topology(Session *session) {
    static const char *const outcomes[] = {
        [SAVED_NEW] = "'%s' is now in %s",
        [SAVED_ALREADY] = "'%s' was already in %s, with the same content",
        [SAVED_REPLACING] = "'%s' was replaced in %s; earlier runs keep the old one",
        [SAVED_WITH_ROLES] =
            "'%s' in %s now has its nodes' roles, costs or traffic; old runs keep the old one"};
    SaveOutcome outcome = SAVED_NEW;
    TRY(strict_check_saving(session));
    TRY(session_open_store(session, STORE_CREATE));
    TRY(store_save_topology(session->store, &session->stored, option_given(session, OPT_REPLACE),
                            &session->stored_id, &outcome));
    terminal_note(session, pool_format(&session->pool, outcomes[outcome], session->stored.name,
                                       session_store_path(session)));
    return NULL;
}

static Error *load_stored(Session *session, Pool *pool, const char *name, Topology *topology) {
    session->stored_id = 0;
    if (access(session_store_path(session), F_OK) != 0) {
        return NULL;
    }
    TRY(session_open_store(session, STORE_EXISTING));
    TRY(store_find_topology(session->store, name, &session->stored_id));
    if (session->stored_id == 0) {
        return NULL;
    }
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        if (OPTIONS[id].files_only && option_given(session, id) &&
            !option_is_for_side_file(session, id)) {
            return error_usage("--%s is for reading a file, but '%s' is already in %s; import the "
                               "file again with it and --replace",
                               OPTIONS[id].name, name, session_store_path(session));
        }
    }
    return store_load_topology(session->store, pool, session->stored_id, topology);
}

static Error *not_found(Session *session, const char *name) {
    const char *names = "";
    struct stat status;
    if (stat(name, &status) == 0) {
        return error_new("%s is a folder; name a file in it", name);
    }
    if (session->store) {
        TRY(store_topology_names(session->store, &session->pool, &names));
    }
    if (*names) {
        names = pool_format(&session->pool, " (%s)", names);
    }
    return error_new(
        "'%s' is no file, no name in %s%s and not bundled (os3e, abilene, four-domains); check "
        "its spelling and the folder",
        name, session_store_path(session), names);
}

/* What is analysed is what a store gives back, so a file and its stored name cannot differ. */
static Error *pass_through_memory(Session *session, Pool *scratch, Topology *read) {
    pool_adopt(&session->pool, scratch);
    TRY(store_pass_through(&session->pool, read));
    session->stored = *read;
    return NULL;
}

static Error *load_unstored(Session *session, Pool *scratch, const char *operand) {
    Topology read;
    TRY(session_import(session, scratch, operand, &read));
    if (!read.name) {
        return not_found(session, operand);
    }
    if (!option_given(session, OPT_DB) || session->rank > 0) {
        store_close(session->store);
        session->store = NULL;
        return pass_through_memory(session, scratch, &read);
    }
    session->stored = read;
    Error *error = session_save_topology(session);
    if (error) {
        TRY(record_excuse(session, error));
        store_close(session->store);
        session->store = NULL;
        session->stored_id = 0;
        return pass_through_memory(session, scratch, &read);
    }
    TRY(store_load_topology(session->store, &session->pool, session->stored_id, &session->stored));
    /* The same content may have been stored from another file. */
    session->stored.input = read.input;
    session->stored.notes = (Notes){0};
    notes_add_all(&session->stored.notes, &session->pool, &read.notes);
    return NULL;
}

Error *session_read_operand(Session *session, Pool *pool, const char *operand, Topology *topology) {
    topology->name = NULL;
    if (!is_file(operand)) {
        TRY(load_stored(session, pool, operand, topology));
    }
    if (!topology->name) {
        TRY(session_import(session, pool, operand, topology));
    }
    if (!topology->name) {
        return not_found(session, operand);
    }
    return NULL;
}

Error *session_load_topology(Session *session) {
    const char *operand = session_operand(session);
    if (!is_file(operand)) {
        TRY(load_stored(session, &session->pool, operand, &session->stored));
    }
    if (session->stored_id == 0) {
        Pool scratch = {0};
        Error *error = load_unstored(session, &scratch, operand);
        pool_free(&scratch);
        TRY(error);
    }
    session->topology = session->stored;
    TRY(session_adjust(session, &session->pool, &session->topology));
    terminal_notes(session, &session->topology.notes);
    return pool_check(&session->pool);
}
