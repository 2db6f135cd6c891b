#include "formats/table/grid/delimited.h"

#include "base/progress.h"
#include "formats/draft/degrees.h"
#include "formats/table/grid/cell.h"
#include "formats/table/grid/printed.h"
#include "formats/text/lines.h"

#include <csv.h>

#define ALL_ROWS SIZE_MAX

enum { PARSER_BLOCK_BYTES = 4096, UNIT_WORD_SIZE = 16 };

typedef struct {
    Grid *grid;
    uint32_t line; /* where the open row began */
    bool comment;
    bool inside_row;
    bool remark; /* the rest of the row is a comment */
    Error *error;
} Splitter;

static int is_padding(unsigned char c) {
    return c == ' ' || c == '\t';
}

static int is_nothing(unsigned char c) {
    (void)c;
    return 0;
}

/* Whether the open row, split at spaces, has three cells or more and so far ends in a digit. */
static bool follows_spaced_number(const Grid *grid) {
    return grid_is_spaced(grid) && grid->open.count > 2 &&
           is_digit(grid->text.data[grid->text.length - 2]);
}

/* In "A B 12 km" the unit belongs to the number before it. */
static bool join_unit(Grid *grid, const char *text, size_t length) {
    if (length < 2 || length >= UNIT_WORD_SIZE || !follows_spaced_number(grid)) {
        return false;
    }
    char word[UNIT_WORD_SIZE] = "";
    memcpy(word, text, length);
    if (unit_named(word) == UNIT_NONE && (length <= 2 || rate_unit_bps(word) == 0)) {
        return false;
    }
    grid->text.length--; /* the number's NUL */
    text_append(&grid->text, word, length + 1);
    return true;
}

static Error *add_cell(Grid *grid, const char *text, size_t length) {
    if (memchr(text, '\n', length) && memchr(text, '"', length)) {
        return error_new("a quoted cell runs on into later lines; close its quote, and double any "
                         "quote inside it");
    }
    if (grid_is_spaced(grid) && (length == 0 || join_unit(grid, text, length))) {
        return NULL;
    }
    return grid_add_cell(grid, text, length);
}

/* As in "A B 12 # old"; but "#3" may be a name. */
static bool opens_remark(const Grid *grid, const char *text, size_t length) {
    const bool marked = length > 0 && *text == '#' && (length == 1 || is_letter(text[1]));
    return marked && follows_spaced_number(grid);
}

static void on_cell(void *bytes, size_t length, void *context) {
    Splitter *splitter = context;
    const char *text = bytes ? bytes : "";
    splitter->remark |= opens_remark(splitter->grid, text, length);
    if (!splitter->error && !splitter->remark) {
        splitter->error = add_cell(splitter->grid, text, length);
    }
}

static void on_row(int terminator, void *context) {
    (void)terminator;
    Splitter *splitter = context;
    splitter->inside_row = false;
    if (!splitter->error) {
        splitter->error = grid_end_row(splitter->grid, splitter->line, splitter->comment);
    }
}

static void feed(struct csv_parser *parser, Splitter *splitter, const char *text, size_t length) {
    if (!splitter->error && csv_parse(parser, text, length, on_cell, on_row, splitter) != length) {
        splitter->error = error_first(splitter->error, error_no_memory());
    }
}

/* A row's only quote, typed as a cell of its own, is a ditto mark and opens nothing. Gives NULL
 * where the line has no such quote. */
static const char *bare_ditto(const char *line, char delimiter) {
    const char *quote = line + strcspn(line, "\"\n");
    if (*quote != '"' || quote[1 + strcspn(quote + 1, "\"\n")] == '"') {
        return NULL;
    }
    const bool starts_cell = quote == line || quote[-1] == delimiter || quote[-1] == ' ';
    const bool ends_cell = quote[1] == delimiter || (delimiter == ' ' && quote[1] == '\t');
    return starts_cell && ends_cell ? quote : NULL;
}

/* Where spaces are the delimiter, so are tabs. */
static void feed_line(struct csv_parser *parser, Splitter *splitter, const char *text) {
    const char *stops = grid_is_spaced(splitter->grid) ? "\t\n" : "\n";
    size_t length = strcspn(text, stops);
    while (text[length] == '\t') {
        feed(parser, splitter, text, length);
        feed(parser, splitter, " ", 1);
        text += length + 1;
        length = strcspn(text, stops);
    }
    feed(parser, splitter, text, length);
    if (splitter->comment) {
        /* A stray quote in a comment must not swallow the lines below. */
        (void)csv_fini(parser, on_cell, on_row, splitter);
    } else {
        feed(parser, splitter, "\n", 1);
    }
}

/* A whole row without quotes needs no parser. Gives whether the line was one. */
static bool take_plain_line(Splitter *splitter, const char *line) {
    const size_t length = strcspn(line, "\"\r\n");
    const bool is_plain = line[length] == '\n' || line[length] == '\0';
    if (!is_plain || splitter->comment || grid_is_spaced(splitter->grid)) {
        return false;
    }
    splitter->error = grid_add_cells(splitter->grid, line, length);
    on_row('\n', splitter);
    return true;
}

/* As under a Markdown table's header. */
static bool is_rule(const char *line) {
    const size_t length = strspn(line, "|-+=: ");
    const bool whole_line = line[length] == '\n' || line[length] == '\0';
    return whole_line && (memmem(line, length, "---", 3) || starts_with(line, "==="));
}

/* As around a block of code in Markdown. */
static bool is_fence(const char *line) {
    return starts_with(line, "```") && strcspn(line, ",;\t| \n") == strcspn(line, "\n");
}

static bool opens_comment(const char *line) {
    line += strspn(line, " ");
    return *line == '#' || *line == '%' || starts_with(line, "//") || is_rule(line) ||
           is_fence(line);
}

static void begin_row(struct csv_parser *parser, Splitter *splitter, const char *line) {
    if (take_plain_line(splitter, line)) {
        return;
    }
    const char *ditto = bare_ditto(line, splitter->grid->delimiter);
    if (ditto) {
        feed(parser, splitter, line, (size_t)(ditto - line));
        feed(parser, splitter, "\"\"\"", 3);
        line = ditto;
    }
    feed_line(parser, splitter, line);
}

/* `line` is the number of the text's first, and comments do not count towards `most_rows`. */
static Error *grid_split(const char *text, uint32_t line, size_t most_rows, Grid *grid) {
    struct csv_parser parser;
    if (csv_init(&parser, CSV_REPALL_NL) != 0) {
        return error_no_memory();
    }
    csv_set_blk_size(&parser, PARSER_BLOCK_BYTES);
    csv_set_delim(&parser, (unsigned char)grid->delimiter);
    csv_set_space_func(&parser, grid_is_spaced(grid) ? is_nothing : is_padding);
    Splitter splitter = {.grid = grid};
    const char *const start = text;
    Progress progress =
        progress_start("splitting rows", most_rows == ALL_ROWS ? strlen(text) : SIZE_MAX);
    for (size_t rows = 0; *text && !splitter.error && rows < most_rows; line++) {
        const size_t rows_before = grid->row_count;
        if (splitter.inside_row) {
            feed_line(&parser, &splitter, text);
        } else {
            splitter = (Splitter){
                .grid = grid, .line = line, .comment = opens_comment(text), .inside_row = true};
            begin_row(&parser, &splitter, text);
        }
        if (!splitter.comment) {
            rows += grid->row_count - rows_before;
        }
        text = text_next_line(text);
        progress_at(&progress, (size_t)(text - start));
    }
    csv_free(&parser);
    if (splitter.inside_row && !splitter.error) {
        splitter.error = error_new("a quote opens here and is never closed; close it or remove it");
    }
    return error_wrap(splitter.error, "line %u", splitter.line);
}

/* Space comes last. */
static const char CANDIDATES[] = "\t;,| ";
enum { CANDIDATE_COUNT = sizeof CANDIDATES - 1, SPACE = CANDIDATE_COUNT - 1 };
enum { VOTING_ROWS = 60, LAST_CELLS_SEARCHED = 11 };

typedef struct {
    size_t data_rows;  /* three cells or more, a value among them */
    size_t split_rows; /* two cells or more */
    bool all_pairs;
    uint32_t top; /* the cells of the first row, and the fewest and the most of the others */
    uint32_t least;
    uint32_t most;
} Sample;

static bool has_value_near_end(const Grid *grid, size_t row) {
    const uint32_t end = grid->rows[row].end;
    for (uint32_t back = 1; back <= end && back <= LAST_CELLS_SEARCHED; back++) {
        const char *cell = grid_cell(grid, row, end - back);
        if (value_like(cell) || cell_is_number(cell)) {
            return true;
        }
    }
    return false;
}

/* A name and coordinates are data too, though they may be two cells and hold no plain number. */
static bool ends_in_coordinates(const Grid *grid, size_t row) {
    const uint32_t end = grid->rows[row].end;
    for (uint32_t back = 1; back < end && back <= LAST_CELLS_SEARCHED; back++) {
        if (text_is_coordinates(grid_cell(grid, row, end - back))) {
            return true;
        }
    }
    return false;
}

/* Two cells, but not from a cut through "A B 7,5" or Rocketfuel's "London,+UK". */
static bool is_pair(const Grid *grid, size_t row) {
    const char *first = grid_cell(grid, row, 0);
    const char *second = grid_cell(grid, row, 1);
    const bool splits_number =
        strchr(first, ' ') && is_digit(first[strlen(first) - 1]) && value_like(second);
    return grid->rows[row].count == 2 && !splits_number && *second != '+';
}

static bool ends_in_delimiter(const char *cell) {
    return *cell && strchr(",;", cell[strlen(cell) - 1]);
}

static Sample sample_split(const char *text, char delimiter) {
    Pool pool = {0};
    Grid sample = {.text = {.pool = &pool}, .delimiter = delimiter};
    Error *error = grid_split(text, 1, VOTING_ROWS, &sample);
    Sample votes = {.all_pairs = true, .least = MAX_COLUMNS};
    for (size_t i = 0; i < sample.row_count; i++) {
        const Row *row = &sample.rows[i];
        votes.top = sample.rows[0].count;
        votes.least = i > 0 && row->count < votes.least ? row->count : votes.least;
        votes.most = i > 0 && row->count > votes.most ? row->count : votes.most;
        if (row->comment || ends_in_delimiter(grid_cell(&sample, i, 0))) {
            continue;
        }
        const bool has_value = row->count >= 3 && has_value_near_end(&sample, i);
        if (has_value || ends_in_coordinates(&sample, i)) {
            votes.data_rows++;
        }
        if (row->count >= 2) {
            votes.split_rows++;
        }
        votes.all_pairs &= is_pair(&sample, i);
    }
    /* A first row too wide to hold must reach the user as such. */
    if (error && sample.open.count == MAX_COLUMNS) {
        votes.data_rows += VOTING_ROWS;
    }
    error_free(error);
    pool_free(&pool);
    return votes;
}

/* Spaces split names too, so they get no say where another candidate finds pairs of names. */
static size_t best_score(const Sample *votes) {
    size_t best = 0;
    bool holds_pairs = false;
    for (size_t i = 0; i < SPACE; i++) {
        holds_pairs |= best == 0 && votes[i].all_pairs && votes[i].split_rows > 0;
        if (votes[i].data_rows > best) {
            best = votes[i].data_rows;
        }
    }
    if (!holds_pairs && votes[SPACE].data_rows > best) {
        best = votes[SPACE].data_rows;
    }
    return best;
}

/* The text's first rows are split at each candidate in turn, and each split is scored by its rows
 * that look like data: three cells or more, with a value among them. The first candidate with over
 * half of the best score wins, so that the rarer characters are preferred. "A;B;1,5" is data at
 * semicolons but only two cells at commas; "0;1,5;2,5" is data at both, and the semicolon is
 * earlier. */
static char elect(const char *text) {
    Sample votes[CANDIDATE_COUNT];
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        votes[i] = sample_split(text, CANDIDATES[i]);
    }
    const size_t best = best_score(votes);
    for (size_t i = 0; best > 0 && i < CANDIDATE_COUNT; i++) {
        if (2 * votes[i].data_rows > best) {
            return CANDIDATES[i];
        }
    }
    /* With no values to go by, it is enough to split half as many rows as spaces do. */
    for (size_t i = 0; i < SPACE; i++) {
        if (votes[i].split_rows > 0 && 2 * votes[i].split_rows >= votes[SPACE].split_rows) {
            return CANDIDATES[i];
        }
    }
    return ' ';
}

static bool are_even(Sample widths) {
    return widths.top > 1 && widths.least == widths.top && widths.most == widths.top;
}

/* `indented` keeps a gap that starts a line, as a matrix's blank corner. */
static const char *with_gaps_as_tabs(Pool *pool, const char *text, bool indented) {
    Text tabbed = {.pool = pool};
    const char *const start = text;
    for (const char *gap = strstr(text, "  "); gap; gap = strstr(text, "  ")) {
        text_append(&tabbed, text, (size_t)(gap - text));
        text = gap + strspn(gap, " ");
        const bool starts_line = gap == start || gap[-1] == '\n';
        if (*text != '\n' && (indented || !starts_line)) {
            text_add(&tabbed, "\t");
        }
    }
    text_add(&tabbed, text);
    return text_string(&tabbed);
}

/* Where columns are aligned and names hold single spaces, as a terminal shows a table, gives the
 * text with a tab for each wider gap. Else gives NULL. */
static const char *aligned_as_tabbed(Pool *pool, const char *text) {
    const Sample spaced = sample_split(text, ' ');
    if (!strstr(text, "  ") || are_even(spaced)) {
        return NULL;
    }
    const char *tabbed = with_gaps_as_tabs(pool, text, true);
    if (are_even(sample_split(tabbed, '\t'))) {
        return tabbed;
    }
    tabbed = with_gaps_as_tabs(pool, text, false);
    const Sample widths = sample_split(tabbed, '\t');
    const bool names_were_split = spaced.most > widths.most && spaced.least < spaced.most;
    const bool fits_header = widths.top == spaced.top && widths.most <= widths.top;
    return are_even(widths) || (names_were_split && fits_header && widths.least > 1) ? tabbed
                                                                                     : NULL;
}

/* ' ' stands for runs of spaces. Text that was printed for the eye is rewritten. */
static char find_delimiter(Pool *pool, const char **text) {
    const char *markdown = printed_markdown(pool, *text);
    if (markdown) {
        *text = markdown;
        return '|';
    }
    *text = printed_r_matrix(pool, *text);
    const char delimiter = elect(*text);
    const char *tabbed = delimiter == ' ' ? aligned_as_tabbed(pool, *text) : NULL;
    if (!tabbed) {
        return delimiter;
    }
    *text = tabbed;
    return '\t';
}

bool text_is_export(const char *text) {
    return starts_with(text, "source,target,length_km") ||
           starts_with(text, "source,target,delay_ms") ||
           starts_with(text, "km " BLANK_IS_NO_LINK ",") ||
           starts_with(text, "ms " BLANK_IS_NO_LINK ",");
}

/* Excel's first line, "sep=;". Gives 0 where there is none. */
static char declared_delimiter(const char *text) {
    if (!starts_with(text, "sep=")) {
        return '\0';
    }
    const char *delimiter = text + strlen("sep=");
    if (delimiter[0] == '\0' || delimiter[1] != '\n') {
        return '\0';
    }
    return *delimiter;
}

Error *grid_from_text(Pool *pool, const char *text, Grid *grid) {
    *grid = (Grid){.text = {.pool = pool}, .delimiter = ' '};
    if (text_is_bracketed(text)) {
        return grid_from_brackets(text, grid);
    }
    const char declared = declared_delimiter(text);
    if (declared) {
        grid->delimiter = declared;
        return grid_split(text + strlen("sep=;\n"), 2, ALL_ROWS, grid);
    }
    grid->exported = text_is_export(text);
    if (grid->exported) {
        grid->delimiter = ',';
    } else {
        grid->delimiter = find_delimiter(pool, &text);
    }
    return grid_split(text, 1, ALL_ROWS, grid);
}

static bool splits_off_heading(const char *text, char delimiter, const char *headings) {
    Pool pool = {0};
    Grid sample = {.text = {.pool = &pool}, .delimiter = delimiter};
    error_free(grid_split(text, 1, VOTING_ROWS, &sample));
    bool found = false;
    for (size_t row = 0; row < sample.row_count; row++) {
        for (uint32_t i = 0; i < sample.rows[row].end && i < SAMPLE_ROWS; i++) {
            found |= word_in(grid_cell(&sample, row, i), headings);
        }
    }
    pool_free(&pool);
    return found;
}

Error *grid_from_text_with_lists(Pool *pool, const char *text, const char *headings, Grid *grid) {
    if (declared_delimiter(text) || printed_markdown(pool, text)) {
        return grid_from_text(pool, text, grid);
    }
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        *grid = (Grid){.text = {.pool = pool}, .delimiter = CANDIDATES[i]};
        const char *tabbed = i == SPACE ? with_gaps_as_tabs(pool, text, false) : NULL;
        if (tabbed && splits_off_heading(tabbed, '\t', headings)) {
            grid->delimiter = '\t';
            return grid_split(tabbed, 1, ALL_ROWS, grid);
        }
        if (splits_off_heading(text, CANDIDATES[i], headings)) {
            return grid_split(text, 1, ALL_ROWS, grid);
        }
    }
    return grid_from_text(pool, text, grid);
}
