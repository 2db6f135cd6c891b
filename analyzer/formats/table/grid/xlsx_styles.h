/* A workbook's cell styles. A date is stored as a number, and only its style tells it from one.
 * A style can also show a unit after the number. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_XLSX_STYLES_H
#define SDNSCOPE_FORMATS_TABLE_GRID_XLSX_STYLES_H

#include "base/name_map.h"
#include "formats/text/xml.h"

typedef struct {
    bool is_date;
    const char *unit; /* or NULL */
    int thousands;    /* how often the number is divided by 1000 to be in `unit` */
} XlsxFormat;

typedef struct {
    XlsxFormat *formats;
    size_t count;
    size_t capacity;
} XlsxFormats;

/* Start from (XlsxStyles){.own_of_id = {.pool = pool}}. */
typedef struct {
    XlsxFormats by_style;
    XlsxFormats own; /* those that the workbook defines */
    NameMap own_of_id;
} XlsxStyles;

/* The handler of an element's start in the styles' part. `context` is the XlsxStyles. */
MUST_CHECK Error *xlsx_styles_take(void *context, const XmlElement *element);
XlsxFormat xlsx_style_format(const XlsxStyles *styles, size_t style);

#endif
