/* A workbook as a zip file of XML parts (ECMA-376, part 2): what its sheets share, and where each
 * of them is. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_XLSX_BOOK_H
#define SDNSCOPE_FORMATS_TABLE_GRID_XLSX_BOOK_H

#include "base/text.h"
#include "formats/input_file.h"
#include "formats/table/grid/libzip.h"
#include "formats/table/grid/xlsx_styles.h"

typedef struct {
    const char *name;
    const char *path; /* of its part; NULL where that is missing */
    bool hidden;
    bool has_cells; /* a chart has none */
} XlsxTab;

typedef struct {
    Pool *pool;
    Libzip zip;
    zip_t *archive;
    size_t most_bytes; /* that a part, or a grid, may grow to */
    XlsxStyles styles;
    const char **strings; /* that cells share */
    size_t string_count;
    size_t string_capacity;
    XlsxTab *tabs;
    size_t tab_count;
    size_t tab_capacity;
    bool awaits_calculation; /* its writer left the formulas for a spreadsheet to compute */
} XlsxBook;

/* Borrows the file's bytes. Close the book even after a failure. Any other kind of zip file is
 * refused by name. */
MUST_CHECK Error *xlsx_open(Pool *pool, const InputFile *file, XlsxBook *book);
void xlsx_close(XlsxBook *book);

/* `wanted` is a name, a position from 1, or NULL for the first visible sheet of cells. `option` is
 * the one that names a sheet. */
MUST_CHECK Error *xlsx_find_tab(const XlsxBook *book, const char *wanted, const char *option,
                                const XlsxTab **tab);
/* "Nodes, Links, Old (hidden)". */
const char *xlsx_tab_names(const XlsxBook *book);

/* An absent part is skipped. */
MUST_CHECK Error *xlsx_read_part(const XlsxBook *book, const char *path, XmlHandler start,
                                 XmlHandler end, void *context);
/* Refuses a grid of `bytes`, where that is past the limit. */
MUST_CHECK Error *xlsx_check_expansion(const XlsxBook *book, size_t bytes);
/* At an element's end: adds its text to `value` if it is a value or a run of one, and says so. */
bool xlsx_take_text(Text *value, const XmlElement *element);

#endif
