/* A format code (ECMA-376, part 1, 18.8.31) mixes places for digits or for parts of a date with
 * literal text. `#,##0.0," km"` has digits, a last comma that divides by 1000, and the text "km";
 * `d-mmm` has no digits, and is a date. Only the first section, that of positive numbers, counts.
 */
#include "formats/table/grid/xlsx_styles.h"

#include "base/text.h"
#include "formats/table/grid/statement.h"

#include <stdlib.h>

/* 18.8.30: those of all languages, of Chinese, Japanese and Korean, and of Thai. */
static const struct {
    unsigned long first;
    unsigned long last;
} BUILT_IN_DATES[] = {{14, 22}, {45, 47}, {27, 36}, {50, 58}, {71, 81}};

static const struct {
    const char *unit;
    const char *spellings;
} OTHER_SCRIPTS[] = {
    {"km", "км|公里|千米|キロ|㎞"},
    {"m", "м|米"},
    {"ms", "мс|毫秒|ミリ秒|㎳"},
};

typedef struct {
    Text literal;
    bool has_digits;
    bool has_date_part;
    bool has_percent;
    int last_commas;
} FormatCode;

/* [Red] and [>9] say nothing, [h] is elapsed time, and [$km-407] shows "km". */
static void take_bracket(FormatCode *code, const char *inside, size_t length) {
    if (*inside == '$') {
        text_append(&code->literal, inside + 1, strcspn(inside + 1, "-]"));
    } else if (length > 0 && strspn(inside, "hHmMsS") == length) {
        code->has_date_part = true;
    }
}

/* Takes one piece of the code, and gives its length. */
static size_t take_piece(FormatCode *code, const char *at) {
    if (*at == '"' || *at == '[') {
        const size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
        if (*at == '"') {
            text_append(&code->literal, at + 1, length);
        } else {
            take_bracket(code, at + 1, length);
        }
        return at[length + 1] ? length + 2 : length + 1;
    }
    if (strchr("\\_*", *at) && at[1]) {
        text_append(&code->literal, *at == '\\' ? at + 1 : " ", 1);
        return 2;
    }
    if (strncasecmp(at, "General", strlen("General")) == 0) {
        code->has_digits = true;
        return strlen("General");
    }
    if (strchr("sS", *at) && starts_with(at + 1, ".0")) {
        code->has_date_part = true;
        return 2 + strspn(at + 2, "0");
    }
    if (strchr("0#?", *at)) {
        /* The zeros of "[s].00" are parts of a second. */
        code->has_digits |= !code->has_date_part;
        code->last_commas = 0;
    } else if (*at == ',') {
        code->last_commas++;
    } else if (*at == '%') {
        code->has_percent = true;
    } else if (*at != '.') {
        code->has_date_part |= strchr("dDmMyYhHsSeEgGbBaA", *at) != NULL;
        text_append(&code->literal, at, 1);
    }
    return 1;
}

/* The unit that a format's text names, or NULL. One that is not read is kept, to be refused. */
static const char *unit_of_literal(Pool *pool, const FormatCode *code) {
    const char *start = text_string(&code->literal);
    size_t length = code->literal.length;
    text_trim(&start, &length);
    const char *word = pool_substring(pool, start, length);
    for (size_t i = 0; i < COUNT_OF(OTHER_SCRIPTS); i++) {
        if (word_in(word, OTHER_SCRIPTS[i].spellings)) {
            return OTHER_SCRIPTS[i].unit;
        }
    }
    /* A lone letter may stand for millions or for south. */
    const bool doubtful = length == 1 && (code->last_commas > 0 || !strchr("ms", *word));
    return !doubtful && text_is_unit(word) ? word : NULL;
}

static XlsxFormat format_of_code(Pool *pool, const char *text) {
    FormatCode code = {.literal = {.pool = pool}};
    while (*text && *text != ';') {
        text += take_piece(&code, text);
    }
    if (code.has_date_part && !code.has_digits) {
        return (XlsxFormat){.is_date = true};
    }
    const char *unit = code.has_percent ? NULL : unit_of_literal(pool, &code);
    return (XlsxFormat){.unit = unit, .thousands = unit ? code.last_commas : 0};
}

static XlsxFormat format_of_id(const XlsxStyles *styles, const char *id) {
    const uint32_t own = name_map_get(&styles->own_of_id, id);
    if (own != NO_INDEX) {
        return styles->own.formats[own];
    }
    const unsigned long number = strtoul(id, NULL, 10);
    XlsxFormat format = {0};
    for (size_t i = 0; i < COUNT_OF(BUILT_IN_DATES); i++) {
        format.is_date |= number >= BUILT_IN_DATES[i].first && number <= BUILT_IN_DATES[i].last;
    }
    return format;
}

static Error *add_format(Pool *pool, XlsxFormats *list, XlsxFormat format) {
    TRY(POOL_RESERVE(pool, list->formats, list->capacity, list->count + 1));
    list->formats[list->count++] = format;
    return NULL;
}

Error *xlsx_styles_take(void *context, const XmlElement *element) {
    XlsxStyles *styles = context;
    Pool *pool = styles->own_of_id.pool;
    const char *id = xml_attribute_or_blank(element, "numFmtId");
    if (same_text(element->name, "numFmt") && same_text(element->parent, "numFmts")) {
        const char *code = xml_attribute_or_blank(element, "formatCode");
        TRY(name_map_put(&styles->own_of_id, pool_string(pool, id), (uint32_t)styles->own.count));
        return add_format(pool, &styles->own, format_of_code(pool, code));
    }
    if (same_text(element->name, "xf") && same_text(element->parent, "cellXfs")) {
        return add_format(pool, &styles->by_style, format_of_id(styles, id));
    }
    return NULL;
}

XlsxFormat xlsx_style_format(const XlsxStyles *styles, size_t style) {
    return style < styles->by_style.count ? styles->by_style.formats[style] : (XlsxFormat){0};
}
