#include "cli/strict.h"

#include "base/text.h"
#include "cli/terminal.h"
#include "cli/unused.h"

Error *strict_check(const Session *session) {
    const size_t count = terminal_warning_count();
    if (count == 0 || !option_given(session, OPT_STRICT)) {
        return NULL;
    }
    return error_new("stopped by --strict after %zu warning%s; settle %s, or leave --strict off",
                     count, plural(count), count == 1 ? "it" : "them");
}

Error *strict_check_notes(const Session *session, const Notes *pending) {
    if (!option_given(session, OPT_STRICT)) {
        return NULL;
    }
    for (size_t i = 0; i < pending->count; i++) {
        if (terminal_warns_of(&pending->items[i])) {
            terminal_show(session, &pending->items[i]);
        }
    }
    return strict_check(session);
}

Error *strict_check_run(Session *session) {
    if (!option_given(session, OPT_STRICT)) {
        return NULL;
    }
    session_show_notes(session);
    warn_of_unused_options(session);
    return strict_check(session);
}

Error *strict_check_saving(Session *session) {
    const OperandKind operand = session->arguments.command->operand;
    if (operand == OPERAND_TOPOLOGY || operand == OPERAND_WORDS) {
        /* The command has yet to run, so its notes are not shown and its options not read. */
        return strict_check_notes(session, &session->stored.notes);
    }
    option_will_read(session, OPT_DB);
    option_will_read(session, OPT_REPLACE);
    return strict_check_run(session);
}
