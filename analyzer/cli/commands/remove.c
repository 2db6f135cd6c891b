#include "cli/session.h"
#include "cli/source.h"
#include "cli/strict.h"

#include "base/text.h"

static Error *run_remove(Session *session, Results *results) {
    const char *name = session_operand(session);
    int64_t runs = 1;
    if ((name != NULL) == option_given(session, OPT_RUN)) {
        return error_usage("name one topology, or one run with --run");
    }
    TRY(session_open_store(session, STORE_EXISTING));
    option_will_read(session, OPT_RUN);
    TRY(strict_check_run(session));
    if (name) {
        TRY(store_remove_topology(session->store, name, &runs));
    } else {
        TRY(store_remove_run(session->store, (int64_t)option_number(session, OPT_RUN)));
    }
    TABLE_ROW(results_add(results, "removed", "topology:text runs_removed:int"), cell_text(name),
              cell_int(runs));
    return NULL;
}

static const OptionHelp OWN_HELP[] = {{OPT_RUN, "remove only the stored run with this number"},
                                      {OPT_END, NULL}};

const Command REMOVE_COMMAND = {.name = "remove",
                                .usage = "NAME | --run ID",
                                .summary = "Remove a stored topology with its runs, or one run",
                                .example = "sdnscope remove backbone",
                                .tables = "removed",
                                .operand = OPERAND_OPTIONAL_WORD,
                                .groups = IN_GROUP(GROUP_OUTPUT),
                                .options = (const OptionId[]){OPT_RUN, OPT_END},
                                .own_help = OWN_HELP,
                                .run = run_remove};
