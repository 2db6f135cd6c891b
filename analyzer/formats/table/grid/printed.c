#include "formats/table/grid/printed.h"

#include "formats/draft/signature.h"
#include "formats/text/lines.h"

#include <jansson.h>

#define DIGITS "0123456789"

static size_t line_length(const char *line) {
    return strcspn(line, "\n");
}

/* As "| --- | :-: |" is. */
static bool is_header_rule(const char *line) {
    const size_t length = line_length(line);
    return strspn(line, "|-: \t") == length && memchr(line, '|', length) &&
           memchr(line, '-', length);
}

static bool has_bar(const char *line) {
    return memchr(line, '|', line_length(line)) != NULL;
}

/* A row of dashes that mean "no link" has no colon, and no two dashes running. */
static bool opens_table(const char *line) {
    const char *rule = text_next_line(line);
    if (!has_bar(line) || !is_header_rule(rule)) {
        return false;
    }
    const size_t length = line_length(rule);
    return *rule == '|' || memchr(rule, ':', length) || memmem(rule, length, "--", 2);
}

static bool holds_table(const char *text) {
    for (size_t i = 0; *text && i < HEAD_ROWS; i++, text = text_next_line(text)) {
        if (opens_table(text)) {
            return true;
        }
    }
    return false;
}

/* Narrows a cell to what stands inside **bold**, _italics_, `code` or a [link](address). */
static void strip_markup(const char **cell, size_t *length) {
    text_trim(cell, length);
    while (*length > 2 && strchr("*_`", **cell) && (*cell)[*length - 1] == **cell) {
        ++*cell;
        *length -= 2;
    }
    const char *address = memmem(*cell, *length, "](", 2);
    if (address && **cell == '[' && (*cell)[*length - 1] == ')') {
        ++*cell;
        *length = (size_t)(address - *cell);
    }
}

static void add_cell(Text *out, const char *cell, size_t length) {
    strip_markup(&cell, &length);
    text_add(out, "\"");
    for (size_t i = 0; i < length; i++) {
        if (cell[i] == '\\' && i + 1 < length && strchr("|_*#[]\\", cell[i + 1])) {
            i++;
        } else if (cell[i] == '"') {
            text_add(out, "\"");
        }
        text_append(out, cell + i, 1);
    }
    text_add(out, "\"");
}

static void add_row(Text *out, const char *line) {
    size_t length = line_length(line);
    text_trim(&line, &length);
    const char *const end = line + length;
    const char *const first = *line == '|' ? line + 1 : line;
    for (const char *cell = first; cell < end;) {
        const char *stop = cell;
        while (stop < end && (*stop != '|' || stop[-1] == '\\')) {
            stop++;
        }
        text_add(out, cell == first ? "" : "|");
        add_cell(out, cell, (size_t)(stop - cell));
        cell = stop + 1;
    }
}

const char *printed_markdown(Pool *pool, const char *text) {
    if (!holds_table(text)) {
        return NULL;
    }
    Text out = {.pool = pool};
    bool under_header = false;
    for (const char *line = text; *line; line = text_next_line(line)) {
        if (under_header) {
            text_add(&out, "---");
        } else if (has_bar(line) && line[strspn(line, " ")] != '#' && !is_header_rule(line)) {
            add_row(&out, line);
        } else if (!starts_with(line, "```")) {
            text_append(&out, line, line_length(line));
        }
        text_add(&out, "\n");
        under_header = opens_table(line);
    }
    return text_string(&out);
}

/* The length of a "[,12]" or a "[12,]" at `text`, or 0. */
static size_t position_size(const char *text) {
    if (*text != '[') {
        return 0;
    }
    const bool of_column = text[1] == ',';
    const char *digits = text + (of_column ? 2 : 1);
    const size_t count = strspn(digits, DIGITS);
    const bool closed = starts_with(digits + count, of_column ? "]" : ",]");
    return count > 0 && closed ? count + strlen("[,]") : 0;
}

static bool starts_with_position(const char *line) {
    return position_size(line + strspn(line, " ")) > 0;
}

const char *printed_r_matrix(Pool *pool, const char *text) {
    const char *first = text + strspn(text, " \n");
    if (!starts_with_position(first) && !starts_with_position(text_next_line(first))) {
        return text;
    }
    Text out = {.pool = pool};
    while (*text) {
        const size_t size = position_size(text);
        text_append(&out, size > 0 ? " " : text, 1);
        text += size > 0 ? size : 1;
    }
    return text_string(&out);
}

enum { MAX_DEPTH = 2 };

typedef struct {
    const char *at;
    uint32_t line;
    int depth;
} Cursor;

static const char *skip_blank_and_comments(const char *text) {
    text += strspn(text, " \t\n");
    while (*text == '%' || *text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    return text;
}

static const char *skip_name(const char *text) {
    while (is_letter(*text) || is_digit(*text) || *text == '_' || *text == '.') {
        text++;
    }
    return text;
}

/* Past "D = ", if the text starts so. */
static const char *skip_assignment(const char *text) {
    const char *at = skip_name(text);
    while (*at == ' ') {
        at = skip_name(at + 1);
    }
    return *at == '=' ? at + 1 + strspn(at + 1, " \t\n.") : text;
}

/* Past "array(", "np.matrix(" and the like, if the text starts so. */
static const char *skip_constructor(const char *text) {
    static const char *const calls[] = {"array(", "asarray(", "matrix(", "tensor("};
    const char *end = skip_name(text);
    const char *name = end;
    while (name > text && name[-1] != '.') {
        name--;
    }
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if (starts_with(name, calls[i])) {
            return end + 1 + strspn(end + 1, " \t\n");
        }
    }
    return text;
}

/* Past ", dtype=float32)" and the like. */
static const char *skip_arguments(const char *text) {
    const char *first = text + strspn(text, ", \t\n");
    const char *close = strchr(first, ')');
    const bool keyword = starts_with(first, "dtype=") || starts_with(first, "shape=");
    return keyword && close ? close : text;
}

/* Past "np.float64(" and the like, which NumPy 2 prints round each number of a list. */
static const char *skip_scalar_type(const char *text) {
    if (!starts_with(text, "np.float") && !starts_with(text, "np.int") &&
        !starts_with(text, "np.uint")) {
        return text;
    }
    const char *end = skip_name(text);
    return *end == '(' ? end + 1 : text;
}

static bool starts_number(const char *text) {
    const bool worded = strncasecmp(text, "inf", 3) == 0 || strncasecmp(text, "nan", 3) == 0;
    return is_digit(*text) || *text == '-' || worded;
}

/* The opening bracket, or NULL. Numbers must follow it, since "[km]" may be a corner cell. */
static const char *opening_bracket(const char *text) {
    text = skip_constructor(skip_assignment(skip_blank_and_comments(text)));
    if (*text != '[') {
        return NULL;
    }
    const char *first = skip_blank_and_comments(text + strspn(text, "[ \t\n."));
    return starts_number(skip_scalar_type(first)) ? text : NULL;
}

bool text_is_bracketed(const char *text) {
    return opening_bracket(text) != NULL;
}

static Error *read_cell(Cursor *cursor, Grid *grid) {
    const char *start = cursor->at;
    const char *end = start + strcspn(start, "[];, \t\n%#");
    const char *continued = memmem(start, (size_t)(end - start), "...", 3);
    cursor->at = continued ? continued : end;
    end = cursor->at;
    const char *number = skip_scalar_type(start);
    if (number != start && end[-1] == ')') {
        start = number;
        end--;
    }
    return error_wrap(grid_add_cell(grid, start, (size_t)(end - start)), "line %u", cursor->line);
}

static Error *read_punctuation(Cursor *cursor, Grid *grid) {
    const char mark = *cursor->at++;
    /* Inside Python's inner lists, a row may run over several lines. */
    const bool ends_row = mark == ';' || mark == ']' || (mark == '\n' && cursor->depth == 1);
    if (ends_row) {
        TRY(grid_end_row(grid, cursor->line, false));
        grid->open.after_gap = false;
    }
    if (mark == '[') {
        cursor->depth++;
    } else if (mark == ']') {
        cursor->depth--;
    } else if (mark == '\n') {
        cursor->line++;
    }
    if (cursor->depth > MAX_DEPTH) {
        return error_new("line %u: brackets are nested too deep for a matrix", cursor->line);
    }
    return NULL;
}

/* MATLAB's "..." ends a line and continues it. NumPy's stands among numbers, or for whole rows. */
static bool is_elision(const Cursor *cursor) {
    const char *after = cursor->at + strlen("...");
    const char next = after[strspn(after, " \t")];
    if (next == ',' || (cursor->depth == MAX_DEPTH && next != '\n' && next != '%')) {
        return true;
    }
    const char *before = cursor->at - 1; /* an opening bracket comes earlier */
    while (*before == ' ') {
        before--;
    }
    return *before == '\n' && before[-1] == ']';
}

static Error *read_token(Cursor *cursor, Grid *grid) {
    const char *at = cursor->at;
    if (*at == '\0') {
        return error_new("line %u: the matrix has no closing ']'; is the file cut short?",
                         cursor->line);
    }
    if (*at == '%' || *at == '#') {
        cursor->at += strcspn(at, "\n");
        return NULL;
    }
    if (starts_with(at, "...")) {
        if (is_elision(cursor)) {
            return error_new("line %u: '...' stands for numbers that NumPy left out in printing; "
                             "write the whole matrix with numpy.savetxt",
                             cursor->line);
        }
        cursor->at = text_next_line(at);
        cursor->line++;
        return NULL;
    }
    if (strchr("[];, \t\n", *at)) {
        return read_punctuation(cursor, grid);
    }
    return read_cell(cursor, grid);
}

Error *grid_from_brackets(const char *text, Grid *grid) {
    Cursor cursor = {.at = opening_bracket(text)};
    if (!cursor.at) {
        return error_new("the matrix has no opening '['");
    }
    cursor.line = (uint32_t)text_line_at(text, (size_t)(cursor.at - text));
    do {
        TRY(read_token(&cursor, grid));
    } while (cursor.depth > 0);
    cursor.at = skip_arguments(cursor.at);
    if (*skip_blank_and_comments(cursor.at + strspn(cursor.at, "); \t")) != '\0') {
        return error_new("line %u: more follows the matrix's closing ']'; if it is code, run it "
                         "and save the resulting matrix as CSV, in a file of its own",
                         cursor.line);
    }
    return NULL;
}

bool text_is_json_rows(const char *text) {
    text = past_blanks(text);
    if (*text == '[') {
        text = past_blanks(text + 1);
    }
    return *text == '{' && *past_blanks(text + 1) == '"';
}

static Error *add_json_cell(Grid *grid, const json_t *value) {
    char number[NUMBER_TEXT_SIZE];
    const char *text = "";
    if (json_is_array(value)) {
        char *list = json_dumps(value, JSON_COMPACT);
        Error *error = list ? grid_add_cell(grid, list, strlen(list)) : error_no_memory();
        free(list);
        return error;
    }
    if (json_is_string(value)) {
        text = json_string_value(value);
    } else if (json_is_number(value)) {
        text = number_format_exact(number, json_number_value(value));
    } else if (json_is_boolean(value)) {
        text = json_is_true(value) ? "true" : "false";
    }
    return grid_add_cell(grid, text, strlen(text));
}

/* `keys` starts empty, and gathers the keys of all the rows. */
static Error *add_json_rows(Grid *grid, const json_t *rows, json_t *keys) {
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (json_object_update_missing(keys, json_array_get(rows, i)) != 0) {
            return error_new("entry %zu of the JSON is no object; write each row as one", i + 1);
        }
    }
    for (size_t line = 1; line <= json_array_size(rows) + 1; line++) {
        for (void *at = json_object_iter(keys); at; at = json_object_iter_next(keys, at)) {
            const char *key = json_object_iter_key(at);
            if (line == 1) {
                TRY(grid_add_cell(grid, key, strlen(key)));
            } else {
                TRY(add_json_cell(grid, json_object_get(json_array_get(rows, line - 2), key)));
            }
        }
        TRY(grid_end_row(grid, (uint32_t)line, false));
    }
    return NULL;
}

Error *grid_from_json(Pool *pool, const char *text, const char *member, Grid *grid) {
    *grid = (Grid){.text = {.pool = pool}};
    json_error_t fault;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, &fault);
    if (!document) {
        return error_new("line %d, column %d: the JSON is broken (%s); save the file again",
                         fault.line, fault.column, fault.text);
    }
    const json_t *rows = json_is_object(document) ? json_object_get(document, member) : document;
    json_t *keys = json_object();
    Error *error = NULL;
    if (json_is_array(rows)) {
        error = add_json_rows(grid, rows, keys);
    } else {
        error = error_new("this JSON has no array '%s'; write an object for each row", member);
    }
    json_decref(keys);
    json_decref(document);
    return error;
}
