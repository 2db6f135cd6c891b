#include "base/notes.h"

#include "base/text.h"

void notes_add(Notes *notes, Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = pool_vformat(pool, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < notes->count; i++) {
        if (same_text(notes->lines[i], line)) {
            return;
        }
    }
    notes->lines =
        pool_grow(pool, notes->lines, &notes->capacity, notes->count + 1, sizeof *notes->lines);
    if (!pool->failed) {
        notes->lines[notes->count++] = line;
    }
}
