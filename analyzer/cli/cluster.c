/* Joins the other ranks where an MPI launcher started the program. */
#include "cli/cluster.h"

#include "base/parallel.h"
#include "base/text.h"
#include "cli/catalogue.h"
#include "cli/mpi/interface.h"
#include "cli/terminal.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static const MpiInterface *mpi;

/* Open MPI and MPICH say how many they started; under PMIx alone, Slurm does. */
static bool launched_with_others(void) {
    static const struct {
        const char *count;
        const char *only_with;
    } launchers[] = {
        {"OMPI_COMM_WORLD_SIZE", NULL}, {"PMI_SIZE", NULL}, {"SLURM_STEP_NUM_TASKS", "PMIX_RANK"}};
    for (size_t i = 0; i < COUNT_OF(launchers); i++) {
        const char *count = getenv(launchers[i].count);
        if (count) {
            const bool speaks_mpi = !launchers[i].only_with || getenv(launchers[i].only_with);
            return speaks_mpi && strtol(count, NULL, 10) > 1;
        }
    }
    return false;
}

/* 0 where the launcher did not set it. */
static size_t launcher_count(const char *variable) {
    const char *text = getenv(variable);
    const long count = text ? strtol(text, NULL, 10) : 0;
    return count > 0 ? (size_t)count : 0;
}

/* What the job asked Slurm for, or else an equal share of the machine; 0 where it is not known. */
static size_t processors_meant_for_rank(void) {
    const size_t asked = launcher_count("SLURM_CPUS_PER_TASK");
    if (asked > 0 || getenv("SLURM_JOB_ID")) {
        return asked;
    }
    const size_t ranks_here = launcher_count("OMPI_COMM_WORLD_LOCAL_SIZE");
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return ranks_here > 0 && online > 0 ? (size_t)online / ranks_here : 0;
}

/* Launchers bind even a single rank, often to one core. The default of a thread for each processor
 * follows the binding, so then nothing is overloaded, but the rest of the machine is idle. */
static void check_binding(Session *session) {
    static const char *const remedy = "give mpirun --bind-to none, or srun --cpus-per-task";
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMI_SIZE") && !getenv("SLURM_STEP_NUM_TASKS")) {
        return;
    }
    const size_t processors = parallel_processors();
    const size_t threads = parallel_threads();
    const size_t meant = processors_meant_for_rank();
    if (threads > processors) {
        terminal_warn(session,
                      pool_format(&session->pool,
                                  "this rank has %zu threads, but may run on only %zu processor%s; "
                                  "lower --threads, or %s",
                                  threads, processors, processors == 1 ? "" : "s", remedy));
    } else if (processors < meant && !option_given(session, OPT_THREADS)) {
        terminal_note(session, pool_format(&session->pool,
                                           "the launcher bound this rank to %zu of the %zu "
                                           "processors that it could have; to use them all, %s",
                                           processors, meant, remedy));
    }
}

static void *open_module(Pool *pool) {
    static const char *const folders[] = {".", SDNSCOPE_MODULE_FOLDER};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0) {
        return NULL;
    }
    const char *slash = strrchr(program, '/');
    void *module = NULL;
    for (size_t i = 0; slash && !module && i < COUNT_OF(folders); i++) {
        /* Open MPI's own plug-ins look for its symbols globally. */
        module = dlopen(pool_format(pool, "%.*s/%s/sdnscope-mpi.so", (int)(slash - program),
                                    program, folders[i]),
                        RTLD_NOW | RTLD_GLOBAL);
    }
    return module;
}

static Error *start_mpi(Session *session) {
    void *module = open_module(&session->pool);
    const MpiInterface *found = module ? dlsym(module, MPI_INTERFACE_SYMBOL) : NULL;
    if (!found) {
        return error_new("this sdnscope has no MPI module that loads; install libopenmpi-dev and "
                         "build it again, or run it without mpirun");
    }
    if (found->start(&session->rank, &session->ranks) != 0) {
        return error_new("MPI failed to start");
    }
    mpi = found;
    if (session->ranks <= 1) {
        return error_new("the launcher started several processes, but MPI sees one; use the "
                         "mpirun of the MPI that sdnscope was built with");
    }
    return NULL;
}

static Error *broadcast(void *bytes, size_t size, uint32_t from) {
    if (mpi->broadcast(bytes, size, from) != 0) {
        return error_new("an MPI broadcast failed");
    }
    return NULL;
}

Error *cluster_broadcast(void *session, Pool *pool, uint32_t from, const void **bytes,
                         size_t *size) {
    uint64_t length = *size;
    TRY(broadcast(&length, sizeof length, from));
    void *buffer = NULL;
    if (((const Session *)session)->rank == from) {
        buffer = pool_copy(pool, *bytes, length, 1);
    } else {
        buffer = pool_alloc(pool, length, 1);
    }
    TRY(pool_check(pool));
    *bytes = buffer;
    *size = length;
    return broadcast(buffer, length, from);
}

/* Gives every rank the text of each, by rank. */
static Error *gather(Session *session, const char *own, const char ***texts) {
    *texts = POOL_ARRAY(&session->pool, const char *, session->ranks);
    TRY(pool_check(&session->pool));
    for (uint32_t from = 0; from < session->ranks; from++) {
        const void *bytes = own;
        size_t size = strlen(own) + 1;
        TRY(cluster_broadcast(session, &session->pool, from, &bytes, &size));
        (*texts)[from] = bytes;
    }
    return NULL;
}

/* Only rank 0 writes for a shared job, so ranks that each name their own folder are not sharing. */
static Error *each_has_own_folder(Session *session, bool *own) {
    const char *folder = option_given(session, OPT_OUT) ? option_text(session, OPT_OUT) : "";
    const char **folders = NULL;
    TRY(gather(session, folder, &folders));
    NameMap seen = {.pool = &session->pool};
    *own = true;
    for (uint32_t rank = 0; *own && rank < session->ranks; rank++) {
        *own = *folders[rank] != '\0' && name_map_get(&seen, folders[rank]) == NO_INDEX;
        TRY(name_map_put(&seen, folders[rank], rank));
    }
    return NULL;
}

Error *cluster_join(Session *session) {
    const char *setting = getenv("SDNSCOPE_MPI");
    if (setting && *setting && !word_in(setting, "on|off")) {
        return error_usage("SDNSCOPE_MPI takes on or off, not '%s'", setting);
    }
    check_binding(session);
    const bool is_off = setting && same_text(setting, "off");
    if (is_off || !launched_with_others()) {
        return NULL;
    }
    if (session->arguments.command != &PLACE_COMMAND) {
        terminal_warn(session,
                      pool_format(&session->pool,
                                  "only place shares its work among ranks, so %s runs once a rank, "
                                  "recording and writing each time; run it without the launcher, "
                                  "or set SDNSCOPE_MPI=off if each rank has its own job",
                                  session->arguments.command->name));
        return NULL;
    }
    TRY(start_mpi(session));
    bool alone = false;
    TRY(each_has_own_folder(session, &alone));
    if (alone) {
        terminal_note(session, "each rank has its own --out, so each runs alone");
        cluster_leave(EXIT_SUCCESS);
        session->rank = 0;
        session->ranks = 0;
    }
    return NULL;
}

/* The options that may differ between the ranks of one job. */
static bool leaves_problem_alone(OptionId id) {
    static const OptionId harmless[] = {
        OPT_THREADS, OPT_QUIET, OPT_VERBOSE, OPT_DB,         OPT_OUT,
        OPT_FORMAT,  OPT_TABLE, OPT_COLUMNS, OPT_NO_FIGURES, OPT_CHECKPOINT_EVERY};
    for (size_t i = 0; i < COUNT_OF(harmless); i++) {
        if (id == harmless[i]) {
            return true;
        }
    }
    /* What these do shows in the network's checksum. */
    return OPTIONS[id].files_only;
}

static Checksum options_checksum(const Session *session) {
    ChecksumState state = checksum_start();
    checksum_add_text(&state, SDNSCOPE_VERSION);
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        const Given *given = &session->arguments.options[id];
        for (size_t i = 0; !leaves_problem_alone(id) && i < given->count; i++) {
            checksum_add_text(&state, OPTIONS[id].name);
            checksum_add_text(&state, given->texts[i]);
        }
    }
    return checksum_finish(&state);
}

static Error *require_same(Session *session, const char *what, Checksum own) {
    const char **checksums = NULL;
    TRY(gather(session, own.hex, &checksums));
    for (uint32_t rank = 1; rank < session->ranks; rank++) {
        if (!same_text(checksums[rank], checksums[0])) {
            return error_new("ranks 0 and %u have different %s, so they cannot share a job; give "
                             "all the same, or to run each alone, give each its own --out or set "
                             "SDNSCOPE_MPI=off",
                             rank, what);
        }
    }
    return NULL;
}

/* Demands and the nodes' order in the file matter only to --flows. */
static Checksum network_checksum(const Session *session) {
    if (option_given(session, OPT_FLOWS)) {
        return topology_checksum_with_traffic(&session->topology);
    }
    return topology_checksum(&session->topology);
}

Error *cluster_agree(Session *session) {
    if (!mpi) {
        return NULL;
    }
    TRY(require_same(session, "networks", network_checksum(session)));
    return require_same(session, "options or versions", options_checksum(session));
}

void cluster_leave(int status) {
    if (mpi) {
        mpi->finish(status);
    }
    mpi = NULL;
}
