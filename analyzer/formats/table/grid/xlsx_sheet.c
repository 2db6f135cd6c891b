/* A worksheet lists only the cells that are in use, each with its address, type and style:
 *
 *     <row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" s="1"><v>7.5</v></c></row>
 *
 * is the shared string 0, a blank, and the number 7.5 unless style 1 makes a date of it. */
#include "formats/table/grid/xlsx_sheet.h"

#include "formats/draft/values.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define DIGITS "0123456789"
/* Whole numbers below this, 64-bit ids among them, are written without an exponent. */
static const double LARGEST_SPELLED_OUT = 1e20;

/* A short decimal stands for its neighbours too, since formulas make 0.30000000000000004 of 0.3,
 * and the two directions of a link would then differ. */
static void spell(char out[NUMBER_TEXT_SIZE], double number) {
    if (number == floor(number) && fabs(number) < LARGEST_SPELLED_OUT) {
        snprintf(out, NUMBER_TEXT_SIZE, "%.0f", number);
        return;
    }
    snprintf(out, NUMBER_TEXT_SIZE, "%.12g", number);
    if (fabs(strtod(out, NULL) - number) > 2 * DBL_EPSILON * fabs(number)) {
        number_format_exact(out, number);
    }
}

static void add_markless(Text *text, const char *number) {
    const char *point = strchr(number, '.');
    if (!point) {
        text_add(text, number);
        return;
    }
    const int decimals = (int)strspn(point + 1, DIGITS);
    const char *rest = point + 1 + decimals;
    const long exponent = *rest == 'e' ? strtol(rest + 1, NULL, 10) : 0;
    text_format(text, "%.*s%.*se%ld", (int)(point - number), number, decimals, point + 1,
                exponent - decimals);
}

/* Most numbers are stored as they should be spelled: whole, or short with no zero at the end. */
static bool is_well_spelled(const char *stored, bool markless) {
    const char *rest = stored + strspn(stored, DIGITS);
    if (*rest != '.' || rest == stored || markless) {
        return *rest == '\0';
    }
    const size_t decimals = strspn(rest + 1, DIGITS);
    return decimals > 0 && rest[decimals] != '0' && rest[decimals + 1] == '\0' &&
           strlen(stored) <= DBL_DIG;
}

/* A numeric cell has no locale, so its text must mean the same under either decimal mark. */
static void xlsx_number_add(Text *text, const char *stored, XlsxFormat format, bool markless) {
    const bool as_stored = format.thousands == 0 && is_well_spelled(stored, markless);
    double number = 0;
    if (as_stored || !number_parse(stored, &number)) {
        text_add(text, stored);
    } else {
        char spelled[NUMBER_TEXT_SIZE];
        spell(spelled, number / pow(1000, format.thousands));
        if (markless) {
            add_markless(text, spelled);
        } else {
            text_add(text, spelled);
        }
    }
    if (format.unit) {
        text_format(text, " %s", format.unit);
    }
}

const char *xlsx_number_with_point(Pool *pool, const char *text) {
    double number = 0;
    if (!strstr(text, "e-") || !number_parse(text, &number)) {
        return NULL;
    }
    char spelled[NUMBER_TEXT_SIZE];
    return pool_string(pool, number_format_exact(spelled, number));
}

typedef struct {
    Place first;
    Place last;
} XlsxRange;

typedef struct {
    bool in_use;        /* it has a cell of its own */
    uint32_t last_line; /* of the latest range that covers it */
    const char *text;   /* which that range puts in it */
} Column;

typedef struct {
    Cells cells;
    Column *columns;
    uint32_t width; /* past the last column in use */
    uint32_t reach; /* past the last that a range has covered */
} Filler;

static int by_first_line(const void *a, const void *b) {
    const uint32_t left = ((const XlsxRange *)a)->first.line;
    const uint32_t right = ((const XlsxRange *)b)->first.line;
    return (left > right) - (left < right);
}

static void find_columns_in_use(Filler *filler, const Grid *grid) {
    for (size_t row = 0; row < grid->row_count; row++) {
        cells_load(&filler->cells, grid, row);
        for (uint32_t i = 0; i < filler->cells.count; i++) {
            filler->columns[i].in_use |= *filler->cells.cells[i] != '\0';
        }
        if (filler->cells.count > filler->width) {
            filler->width = filler->cells.count;
        }
    }
}

static Error *open_range(Filler *filler, XlsxRange range) {
    const uint32_t first = range.first.column - 1;
    const char *text = row_cell(&filler->cells, first);
    if (range.first.line != filler->cells.row->line || *text == '\0') {
        return NULL;
    }
    const bool goes_across = value_like(text);
    for (uint32_t i = first; i < range.last.column && i < filler->width; i++) {
        Column *column = &filler->columns[i];
        if (column->last_line >= range.first.line) {
            return error_new("merged ranges overlap in row %u; unmerge them", range.first.line);
        }
        column->last_line = range.last.line;
        column->text = i == first || (goes_across && column->in_use) ? text : "";
        if (i >= filler->reach) {
            filler->reach = i + 1;
        }
    }
    return NULL;
}

static Error *copy_row(const Filler *filler, Grid *filled) {
    const Row *row = filler->cells.row;
    filled->open.after_gap |= row->after_gap;
    for (uint32_t i = 0; i < row->end || i < filler->reach; i++) {
        const Column *column = &filler->columns[i];
        const bool covered = column->text && column->last_line >= row->line;
        const char *text = covered ? column->text : row_cell(&filler->cells, i);
        TRY(grid_add_cell(filled, text, strlen(text)));
    }
    return grid_end_row(filled, row->line, false);
}

/* Only the top left cell of a merged range holds its value. A value goes down its range, so a site
 * merged over three rows starts three links. Only a number also goes across, since text that spans
 * columns is a title or a heading. Rows and columns that hold nothing else were merged for looks,
 * and stay empty. */
static Error *xlsx_fill_merged(const XlsxBook *book, XlsxRange *ranges, size_t count, Grid *grid) {
    if (count == 0) {
        return NULL;
    }
    Pool *pool = grid->text.pool;
    Filler filler = {.cells = cells_make(pool), .columns = POOL_ARRAY(pool, Column, MAX_COLUMNS)};
    TRY(pool_check(pool));
    find_columns_in_use(&filler, grid);
    qsort(ranges, count, sizeof *ranges, by_first_line);
    Grid filled = {.text = {.pool = pool}, .markless = grid->markless};
    size_t next = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        cells_load(&filler.cells, grid, row);
        for (; next < count && ranges[next].first.line <= grid->rows[row].line; next++) {
            TRY(open_range(&filler, ranges[next]));
        }
        TRY(copy_row(&filler, &filled));
        TRY(xlsx_check_expansion(book, filled.text.length));
    }
    *grid = filled;
    return NULL;
}

enum { MAX_CELL_BYTES = 4096 };

typedef enum { CELL_NUMBER, CELL_SHARED, CELL_BOOLEAN, CELL_ERROR, CELL_DATE, CELL_TEXT } CellType;
#define CELL_TYPE_NAMES "n|s|b|e|d"

typedef struct {
    CellType type;
    XlsxFormat format;
    bool has_formula;
    bool has_value;
} SheetCell;

typedef struct {
    Pool *pool;
    const XlsxBook *book;
    const ImportOptions *options;
    Worksheet *sheet;
    uint32_t row;
    SheetCell cell; /* the one being read */
    Text value;     /* and its text */
    Text number;
    bool has_fraction;     /* in a numeric cell */
    bool has_comma_number; /* in a text cell */
    XlsxRange *merged;
    size_t merged_count;
    size_t merged_capacity;
} SheetReader;

static CellType type_named(const char *name) {
    const int type = *name ? word_index(name, CELL_TYPE_NAMES) : CELL_NUMBER;
    return type < 0 ? CELL_TEXT : (CellType)type;
}

static Error *start_cell(SheetReader *reader, const XmlElement *element) {
    Grid *grid = &reader->sheet->grid;
    const uint32_t column = place_of_address(xml_attribute_or_blank(element, "r"), NULL).column;
    if (column > MAX_COLUMNS || (column > 0 && column <= grid->open.count)) {
        return error_new("cells are out of order or range; save the workbook again");
    }
    while (grid->open.count + 1 < column) {
        TRY(grid_add_cell(grid, "", 0));
    }
    const size_t style = strtoul(xml_attribute_or_blank(element, "s"), NULL, 10);
    reader->cell = (SheetCell){.type = type_named(xml_attribute_or_blank(element, "t")),
                               .format = xlsx_style_format(&reader->book->styles, style)};
    text_clear(&reader->value);
    return NULL;
}

static void start_row(SheetReader *reader, const XmlElement *element) {
    const uint32_t stated = (uint32_t)strtoul(xml_attribute_or_blank(element, "r"), NULL, 10);
    reader->sheet->grid.open.after_gap |= stated > reader->row + 1;
    reader->row = stated > 0 ? stated : reader->row + 1;
    if (word_in(xml_attribute_or_blank(element, "hidden"), "1|true")) {
        reader->sheet->hidden_rows++;
    }
}

static Error *add_merged(SheetReader *reader, const char *reference) {
    const char *colon = strchr(reference, ':');
    const Place first = place_of_address(reference, NULL);
    if (!colon || first.column == 0) {
        return NULL;
    }
    TRY(POOL_RESERVE(reader->pool, reader->merged, reader->merged_capacity,
                     reader->merged_count + 1));
    reader->merged[reader->merged_count++] = (XlsxRange){first, place_of_address(colon + 1, NULL)};
    return NULL;
}

/* Programs that write formulas and cannot compute them save no value, or save 0 and ask for a
 * calculation when the workbook is opened. */
static bool never_computed(const SheetReader *reader, const char *text) {
    const SheetCell *cell = &reader->cell;
    if (!cell->has_formula) {
        return false;
    }
    if (!cell->has_value || (cell->type == CELL_NUMBER && *text == '\0')) {
        return true;
    }
    return reader->book->awaits_calculation && word_in(text, "|0");
}

/* What stands for a cell that is neither a number nor a name, or NULL for one that is. */
static const char *odd_text(const SheetReader *reader, const char *text) {
    const SheetCell *cell = &reader->cell;
    if (never_computed(reader, text)) {
        return UNCOMPUTED_FORMULA;
    }
    if (*text == '\0') {
        return NULL;
    }
    if (cell->type == CELL_DATE || (cell->type == CELL_NUMBER && cell->format.is_date)) {
        return "(a date or a time)";
    }
    if (cell->type == CELL_BOOLEAN) {
        return word_in(text, "0|false") ? "FALSE" : "TRUE";
    }
    const char *no_link = reader->options->no_link;
    if (cell->type == CELL_ERROR && !(no_link && strcasecmp(text, no_link) == 0)) {
        return pool_format(reader->pool, "(the error %.20s)", text);
    }
    return NULL;
}

static Error *add_odd_cell(SheetReader *reader, const char *text) {
    Worksheet *sheet = reader->sheet;
    TRY(POOL_RESERVE(reader->pool, sheet->odd_cells, sheet->odd_capacity, sheet->odd_count + 1));
    const Place place = {reader->row, sheet->grid.open.count + 1};
    sheet->odd_cells[sheet->odd_count++] = (OddCell){place, text};
    return grid_add_cell(&sheet->grid, text, strlen(text));
}

static Error *end_cell(SheetReader *reader) {
    const SheetCell *cell = &reader->cell;
    Grid *grid = &reader->sheet->grid;
    TRY(xlsx_check_expansion(reader->book, grid->text.length));
    const char *text = text_string(&reader->value);
    if (cell->type == CELL_SHARED && *text) {
        const size_t index = strtoul(text, NULL, 10);
        if (index >= reader->book->string_count) {
            return error_new("a cell's text is missing; save the workbook again");
        }
        text = reader->book->strings[index];
    }
    const char *odd = odd_text(reader, text);
    if (odd) {
        return add_odd_cell(reader, odd);
    }
    if (cell->type == CELL_NUMBER && *text) {
        text_clear(&reader->number);
        xlsx_number_add(&reader->number, text, cell->format, grid->markless);
        text = text_string(&reader->number);
        reader->has_fraction |= strchr(text, '.') != NULL;
    } else if (strchr(text, ',')) {
        long double number = 0;
        const char *start = text + strspn(text, " ");
        reader->has_comma_number |= number_scan(start, ',', &number) != NULL;
    }
    return grid_add_cell(grid, text, strnlen(text, MAX_CELL_BYTES));
}

static Error *on_start(void *context, const XmlElement *element) {
    if (same_text(element->name, "c")) {
        return start_cell(context, element);
    }
    if (same_text(element->name, "mergeCell")) {
        return add_merged(context, xml_attribute_or_blank(element, "ref"));
    }
    if (same_text(element->name, "row") && same_text(element->parent, "sheetData")) {
        start_row(context, element);
    }
    return NULL;
}

static Error *on_end(void *context, const XmlElement *element) {
    SheetReader *reader = context;
    if (same_text(element->name, "c")) {
        return end_cell(reader);
    }
    if (same_text(element->name, "row")) {
        return grid_end_row(&reader->sheet->grid, reader->row, false);
    }
    reader->cell.has_value |= xlsx_take_text(&reader->value, element);
    reader->cell.has_formula |= same_text(element->name, "f");
    return NULL;
}

static Error *read_cells(SheetReader *reader, const char *path, bool markless) {
    *reader->sheet = (Worksheet){.grid = {.text = {.pool = reader->pool}, .markless = markless}};
    reader->row = 0;
    reader->merged_count = 0;
    return xlsx_read_part(reader->book, path, on_start, on_end, reader);
}

Error *worksheet_read(const XlsxBook *book, const XlsxTab *tab, const ImportOptions *options,
                      Worksheet *sheet) {
    if (!tab->path) {
        return error_new("the sheet '%s' is missing; save the workbook again", tab->name);
    }
    Pool *pool = book->pool;
    SheetReader reader = {.pool = pool,
                          .book = book,
                          .options = options,
                          .sheet = sheet,
                          .value = {.pool = pool},
                          .number = {.pool = pool}};
    TRY(read_cells(&reader, tab->path, options->decimal == DECIMAL_COMMA));
    if (reader.has_fraction && reader.has_comma_number && !sheet->grid.markless) {
        TRY(read_cells(&reader, tab->path, true));
    }
    TRY(xlsx_fill_merged(book, reader.merged, reader.merged_count, &sheet->grid));
    return pool_check(pool);
}
