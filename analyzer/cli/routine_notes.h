/* The notes that nearly every run has. A terminal gets one line in place of them. */
#ifndef SDNSCOPE_CLI_ROUTINE_NOTES_H
#define SDNSCOPE_CLI_ROUTINE_NOTES_H

#include "cli/command.h"

typedef struct {
    size_t count;
    unsigned topics; /* a bit for each */
} FoldedNotes;

/* Counts the note in `folded` if it is a routine one for that command, and says whether it is. */
bool routine_notes_fold(FoldedNotes *folded, const Command *command, const char *id);
/* The line that stands for them. */
void routine_notes_describe(FoldedNotes folded, char *line, size_t size);

#endif
