/* What one invocation holds, and what commands ask of it. */
#ifndef SDNSCOPE_CLI_SESSION_H
#define SDNSCOPE_CLI_SESSION_H

#include "analysis/controllers.h"
#include "cli/arguments.h"
#include "formats/input_file.h"
#include "report/staging.h"
#include "store/store.h"

#define DEFAULT_STORE "sdnscope.db"

struct Session {
    Pool pool;
    Arguments arguments;
    const char *command_line;
    Store *store;    /* on disk, or NULL */
    Topology stored; /* as the store holds it */
    int64_t stored_id;
    Topology topology;    /* after --default-length and --largest-component */
    Network network;      /* built on first use */
    Flows flows;          /* built on first use, from flows_rule */
    BestSites best_sites; /* of `network` */
    FlowsRule flows_rule;
    InputFile flows_file;
    Checksum flows_input;
    InputFile masters_file;
    Checksum masters_input;
    Checksum nodes_input; /* "" without a nodes file */
    Notes notes;          /* the assumptions in force, and what was chosen */
    size_t notes_shown;
    Notes reading; /* of the file; empty for a topology that came from the store */
    RunResults run_results;
    RunRecord run; /* described when it ends, or loaded by `report` */
    Staging staging;
    Error *(*stage_files)(Staging *staging, const void *files); /* beside the tables; or NULL */
    const void *files;
    double started_s;
    uint32_t rank;             /* only rank 0 speaks or writes */
    uint32_t ranks;            /* 0 outside a cluster */
    StringSet checkpoint_keys; /* to remove once the run is recorded */
};

/* Every value given. This and the getters below count the option as read; see cli/unused.h. */
static inline const Given *option_values(const Session *session, OptionId id) {
    session->arguments.uses[id].read = true;
    return &session->arguments.options[id];
}
/* This reads a flag, but not an option that has a value. */
static inline bool option_given(const Session *session, OptionId id) {
    if (OPTIONS[id].kind == KIND_FLAG) {
        return option_values(session, id)->count > 0;
    }
    return session->arguments.options[id].count > 0;
}
/* The value given, else the default, else NULL. */
static inline const char *option_text(const Session *session, OptionId id) {
    if (option_given(session, id)) {
        return option_values(session, id)->texts[0];
    }
    return command_default(session->arguments.command, id);
}
/* 0 with neither a value nor a default. */
static inline double option_number(const Session *session, OptionId id) {
    return option_values(session, id)->number;
}
static inline uint32_t option_whole(const Session *session, OptionId id) {
    return (uint32_t)option_number(session, id);
}
/* For an option that is read only after --strict has looked for unused ones. */
static inline void option_will_read(const Session *session, OptionId id) {
    session->arguments.uses[id].read = true;
}
/* For an option that is read before it is known to matter. It has an effect if any call finds its
 * need `met`. `need` ends the sentence "--degree had no effect: it needs ...". */
static inline void option_needs(const Session *session, OptionId id, bool met, const char *need) {
    OptionUse *use = &session->arguments.uses[id];
    use->need = need;
    use->need_met |= met;
}
static inline uint64_t session_seed(const Session *session) {
    return (uint64_t)option_number(session, OPT_SEED);
}
static inline const char *session_operand(const Session *session) {
    return session->arguments.operands.count > 0 ? session->arguments.operands.texts[0] : NULL;
}

#define SESSION_NOTE(session, id, ...)                                                             \
    notes_add(&(session)->notes, &(session)->pool, SEVERITY_NOTE, id, __VA_ARGS__)
#define SESSION_WARN(session, id, ...)                                                             \
    notes_add(&(session)->notes, &(session)->pool, SEVERITY_WARNING, id, __VA_ARGS__)

#endif
