#include "cli/routine_notes.h"

#include "base/text.h"
#include "cli/catalogue.h"

/* A note that is not listed is shown, so a guess, a loss or a limit of a result is never folded by
 * oversight. */
static const struct {
    const char *topic;
    const char *ids;
    const char *ids_in_study; /* these concern one of its many parts, and its page has them */
} ROUTINE[] = {
    {"input",
     "table-unit|attribute-unit|nodes-file|link-columns-file|sites-located|attributes-unused|"
     "repeated-labels|parallel-links|self-loops|great-circle-lengths|role-counts|titles-skipped|"
     "placements-read",
     ""},
    {"model",
     "model-links|model-packets|state-model|traffic-model|recovery-model|radius-measure|scenario",
     "default-controller|hops-or-length|cut-off-from-center"},
    {"search", "non-candidates|method-chosen", "approximate-front"},
};

bool routine_notes_fold(FoldedNotes *folded, const Command *command, const char *id) {
    const bool shows_how_file_was_read = command == &INFO_COMMAND || command == &IMPORT_COMMAND;
    if (shows_how_file_was_read || !id || !*id) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(ROUTINE); i++) {
        if (word_in(id, ROUTINE[i].ids) ||
            (command == &STUDY_COMMAND && word_in(id, ROUTINE[i].ids_in_study))) {
            folded->count++;
            folded->topics |= 1U << i;
            return true;
        }
    }
    return false;
}

void routine_notes_describe(FoldedNotes folded, char *line, size_t size) {
    char topics[64] = "";
    for (size_t i = 0; i < COUNT_OF(ROUTINE); i++) {
        if (folded.topics & (1U << i)) {
            const size_t length = strlen(topics);
            const char *joint = folded.topics >> (i + 1) ? ", " : " and ";
            snprintf(topics + length, sizeof topics - length, "%s%s", length > 0 ? joint : "",
                     ROUTINE[i].topic);
        }
    }
    snprintf(line, size, "--verbose shows %zu routine note%s on the %s", folded.count,
             plural(folded.count), topics);
}
