#include "formats/table/grid/cell.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>

#define DITTO_MARKS                                                                                \
    "\"|\"\"|''|〃|″|”|“|„|»|-\"-|- \" -|--\"--|—\"—|–\"–|-''-|-//-|-„-|-»-|—〃—|同上|то же|То же"
#define DITTO_WORDS "ditto|dito|idem|ídem|do.|dto.|id.|ibid.|as above|same as above"

/* Stands for several names that fold alike, and so can only be matched exactly. */
enum { SEVERAL_NAMES = INT32_MAX };

bool cell_is_name(const char *cell) {
    return *cell && !value_like(cell) && !cell_is_number(cell) && !same_text(cell, "?");
}

static bool scan_number(const char *cell, char mark, long double *number) {
    const char *unit = number_scan(cell, mark, number);
    if (!unit || !*unit) {
        return unit != NULL;
    }
    /* "5G" and "3b" are as likely names. */
    return unit_named(unit) != UNIT_NONE || (strlen(unit) > 2 && rate_unit_bps(unit) > 0);
}

bool cell_is_number(const char *cell) {
    long double number = 0;
    return !is_letter(*cell) &&
           (scan_number(cell, '.', &number) || scan_number(cell, ',', &number));
}

bool cell_is_nonzero(const char *cell) {
    long double number = 0;
    return (scan_number(cell, '.', &number) || scan_number(cell, ',', &number)) && number != 0;
}

bool cell_is_whole(const char *cell, double *number) {
    return number_parse(cell, number) && *number == floor(*number) && *number >= 0;
}

bool cell_is_crossed_out(const char *cell) {
    return word_in(cell, "x|\\|*");
}

bool cell_is_ditto(const char *cell) {
    if (!*cell || is_digit(*cell) || is_digit(cell[strlen(cell) - 1])) {
        return false;
    }
    if (is_letter(*cell)) {
        return strchr("dDiIaAsS", *cell) && word_in(cell, DITTO_WORDS);
    }
    return word_in(cell, DITTO_MARKS);
}

bool cell_names_end(const char *cell, Role end) {
    const bool is_word = strlen(cell) > 2 || word_in(cell, "to");
    return is_word && link_column_meaning(cell).role == end;
}

const char *cell_name(const char *cell) {
    return *cell == '\'' && text_is_formula(cell) ? cell + 1 : cell;
}

NameIndex name_index_make(Pool *pool) {
    return (NameIndex){{.pool = pool}, {.pool = pool}, {.pool = pool}};
}

static const char *without_punctuation(Pool *pool, const char *label) {
    const bool prefixed = label[0] == 'X' && (is_digit(label[1]) || label[1] == '.');
    const char *folded = text_fold(pool, prefixed ? label + 1 : label);
    Text key = {.pool = pool};
    for (const char *at = folded; *at; at++) {
        /* Between digits a mark counts: 1.5 is not 15. */
        if (!ispunct((unsigned char)*at)) {
            text_append(&key, at, 1);
        } else if (at > folded && is_digit(at[-1]) && is_digit(at[1])) {
            text_add(&key, ".");
        }
    }
    return key.length > 0 ? text_string(&key) : folded;
}

static void add_key(NameMap *map, const char *key, uint32_t index) {
    const uint32_t earlier = name_map_get(map, key);
    const bool shared = earlier != NO_INDEX && earlier != index;
    error_free(name_map_put(map, key, shared ? SEVERAL_NAMES : index));
}

void name_index_add(NameIndex *names, const char *name, uint32_t index) {
    Pool *pool = names->exact.pool;
    if (*name && name_map_get(&names->exact, name) == NO_INDEX) {
        add_key(&names->exact, name, index);
        add_key(&names->folded, text_fold(pool, name), index);
        add_key(&names->unpunctuated, without_punctuation(pool, name), index);
    }
}

static uint32_t find_key(const NameMap *map, const char *key) {
    const uint32_t index = name_map_get(map, key);
    return index == SEVERAL_NAMES ? NO_INDEX : index;
}

uint32_t name_index_find(const NameIndex *names, const char *cell) {
    const uint32_t index = find_key(&names->exact, cell_name(cell));
    if (index != NO_INDEX || !*cell) {
        return index;
    }
    return find_key(&names->folded, text_fold(names->exact.pool, cell_name(cell)));
}

uint32_t name_index_find_label(const NameIndex *names, const char *cell) {
    const uint32_t index = name_index_find(names, cell);
    if (index != NO_INDEX || !*cell) {
        return index;
    }
    return find_key(&names->unpunctuated, without_punctuation(names->exact.pool, cell_name(cell)));
}
