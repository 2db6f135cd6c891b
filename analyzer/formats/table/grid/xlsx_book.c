/* No part has a fixed name. _rels/.rels points to the workbook, say xl/workbook.xml, and then
 * xl/_rels/workbook.xml.rels points to its sheets, styles and strings (ECMA-376, part 2). */
#include "formats/table/grid/xlsx_book.h"

#include "base/name_map.h"

#include <math.h>
#include <stdlib.h>
#include <utf8proc.h>

/* Real sheets pack about 10 to 1, and the most repetitive under 100 to 1. */
enum { XLSX_MAX_EXPANSION = 200 };
enum { ALWAYS_UNPACKED_BYTES = 16 << 20 };

static Error *open_archive(const InputFile *file, XlsxBook *book) {
    TRY(libzip_load(&book->zip));
    const double allowed = ALWAYS_UNPACKED_BYTES + (double)file->size * XLSX_MAX_EXPANSION;
    book->most_bytes = (size_t)fmin(MAX_INPUT_BYTES, allowed);
    zip_source_t *source = book->zip.source_buffer_create(file->bytes, file->size, 0, NULL);
    if (source) {
        book->archive = book->zip.open_from_source(source, ZIP_RDONLY, NULL);
    }
    if (!book->archive) {
        book->zip.source_free(source);
        return error_new("this is not a whole .xlsx workbook; save it again");
    }
    return NULL;
}

void xlsx_close(XlsxBook *book) {
    if (book->archive) {
        book->zip.discard(book->archive);
    }
    book->archive = NULL;
}

static bool xlsx_has_part(const XlsxBook *book, const char *path) {
    return book->zip.name_locate(book->archive, path, ZIP_FL_NOCASE) >= 0;
}

Error *xlsx_check_expansion(const XlsxBook *book, size_t bytes) {
    if (bytes <= book->most_bytes) {
        return NULL;
    }
    return error_new(
        "the sheet expands past the limit of %d times the workbook's size; save it as CSV",
        XLSX_MAX_EXPANSION);
}

static Error *read_xml(const XlsxBook *book, zip_file_t *part, size_t size, XmlHandler start,
                       XmlHandler end, void *context) {
    char *bytes = malloc(size + 1);
    if (!bytes) {
        return error_no_memory();
    }
    /* Asking for a byte more than is declared makes libzip verify the checksum. */
    const bool whole = book->zip.fread(part, bytes, size + 1) == (zip_int64_t)size &&
                       book->zip.fread(part, bytes + size, 1) == 0;
    Error *error = NULL;
    if (whole) {
        error = xml_read(bytes, size, NULL, start, end, context);
    } else {
        error = error_new("the workbook is damaged; save it again");
    }
    free(bytes);
    return error;
}

Error *xlsx_read_part(const XlsxBook *book, const char *path, XmlHandler start, XmlHandler end,
                      void *context) {
    zip_stat_t status;
    if (book->zip.stat(book->archive, path, ZIP_FL_NOCASE, &status) != 0) {
        return NULL;
    }
    if (status.size > book->most_bytes) {
        return error_new("%s would unpack to %.0f MB, past the limit of %d times the workbook's "
                         "size or 2 GB; save the sheet as CSV",
                         path, (double)status.size / 1e6, XLSX_MAX_EXPANSION);
    }
    zip_file_t *part = book->zip.fopen_index(book->archive, status.index, 0);
    if (!part) {
        return error_new("cannot unpack %s (%s); save the workbook again", path,
                         book->zip.strerror(book->archive));
    }
    Error *error = read_xml(book, part, status.size, start, end, context);
    (void)book->zip.fclose(part);
    return error_wrap(error, "%s", path);
}

enum { ESCAPE_LENGTH = sizeof "_x000D_" - 1, ESCAPE_DIGITS = 4, NO_ESCAPE = -1 };
enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    PAST_SURROGATES = 0xE000,
    FIRST_PAIRED = 0x10000,
};

typedef struct {
    XlsxBook *book;
    Text value;
} StringsReader;

static long escaped_unit(const char *text) {
    if (!starts_with(text, "_x") || strspn(text + 2, "0123456789abcdefABCDEF") != ESCAPE_DIGITS ||
        text[ESCAPE_LENGTH - 1] != '_') {
        return NO_ESCAPE;
    }
    return strtol(text + 2, NULL, 16);
}

static void add_character(Text *value, long code) {
    enum { MOST_BYTES = 4 };
    utf8proc_uint8_t bytes[MOST_BYTES];
    const utf8proc_ssize_t size = utf8proc_encode_char((utf8proc_int32_t)code, bytes);
    text_append(value, (const char *)bytes, (size_t)size);
}

/* Adds the character that is escaped at `text`, and gives the bytes it took, or 0. */
static size_t take_escape(Text *value, const char *text) {
    const long unit = escaped_unit(text);
    if (unit <= 0) {
        return 0;
    }
    if (unit < HIGH_SURROGATES || unit >= PAST_SURROGATES) {
        add_character(value, unit);
        return ESCAPE_LENGTH;
    }
    const long low = escaped_unit(text + ESCAPE_LENGTH);
    if (unit >= LOW_SURROGATES || low < LOW_SURROGATES || low >= PAST_SURROGATES) {
        return 0;
    }
    add_character(value, FIRST_PAIRED + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES));
    return 2 * (size_t)ESCAPE_LENGTH;
}

/* Adds `text` with each _xHHHH_, which is a UTF-16 code unit, as its character. */
static void xlsx_unescape(Text *value, const char *text) {
    while (*text) {
        size_t taken = take_escape(value, text);
        if (taken == 0) {
            taken = 1 + strcspn(text + 1, "_");
            text_append(value, text, taken);
        }
        text += taken;
    }
}

/* Rich text comes in runs; phonetic guides (rPh) are not part of it. */
bool xlsx_take_text(Text *value, const XmlElement *element) {
    const bool is_run = same_text(element->name, "t") && !same_text(element->parent, "rPh");
    if (!is_run && !same_text(element->name, "v")) {
        return false;
    }
    xlsx_unescape(value, element->text);
    return true;
}

static Error *on_shared_string(void *context, const XmlElement *element) {
    StringsReader *reader = context;
    XlsxBook *book = reader->book;
    if (!xlsx_take_text(&reader->value, element) && same_text(element->name, "si")) {
        TRY(POOL_RESERVE(book->pool, book->strings, book->string_capacity, book->string_count + 1));
        book->strings[book->string_count++] = pool_string(book->pool, text_string(&reader->value));
        text_clear(&reader->value);
    }
    return NULL;
}

static const struct {
    const char *part;
    const char *refusal;
} OTHER_PACKAGES[] = {
    {"xl/workbook.bin", "this is a binary workbook (.xlsb); save it as .xlsx or CSV"},
    {"content.xml", "this is an OpenDocument file (.ods or .odt); save the table as .xlsx or CSV"},
    {"word/document.xml",
     "this is a Word document (.docx); paste its table into a spreadsheet, and save that"},
    {"ppt/presentation.xml",
     "this is a PowerPoint file (.pptx); paste its table into a spreadsheet, and save that"},
    {"Index/Document.iwa", "this is an Apple Numbers or Pages file; export it as .xlsx or CSV"},
    {"doc.kml", "this is a Google Earth file (.kmz); write its sites and links as CSV"},
};

typedef struct {
    const char *kind; /* the type's last word, which strict and transitional files share */
    const char *path;
} Relationship;

typedef struct {
    Pool *pool;
    const char *folder; /* of the part that they belong to: "" or "xl/" */
    Relationship *items;
    size_t count;
    size_t capacity;
    NameMap index_of_id;
} Relationships;

typedef struct {
    Relationships relationships;
    XlsxBook *book;
} BookReader;

static const char *last_segment(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* "xl/" and "../data/a.xml" give "data/a.xml". */
static const char *resolve(Pool *pool, const char *folder, const char *target) {
    if (*target == '/') {
        return pool_string(pool, target + 1);
    }
    size_t kept = strlen(folder);
    while (starts_with(target, "./") || starts_with(target, "../")) {
        if (target[1] == '.' && kept > 0) {
            do {
                kept--;
            } while (kept > 0 && folder[kept - 1] != '/');
        }
        target = strchr(target, '/') + 1;
    }
    return pool_format(pool, "%.*s%s", (int)kept, folder, target);
}

static Error *on_relationship(void *context, const XmlElement *element) {
    Relationships *all = context;
    const char *target = xml_attribute(element, "Target");
    if (!target) {
        return NULL;
    }
    const char *id = pool_string(all->pool, xml_attribute_or_blank(element, "Id"));
    TRY(name_map_put(&all->index_of_id, id, (uint32_t)all->count));
    TRY(POOL_RESERVE(all->pool, all->items, all->capacity, all->count + 1));
    all->items[all->count++] = (Relationship){
        .kind = pool_string(all->pool, last_segment(xml_attribute_or_blank(element, "Type"))),
        .path = resolve(all->pool, all->folder, target)};
    return NULL;
}

/* Those of `part`, or of the package where that is "". */
static Error *read_relationships(Pool *pool, const XlsxBook *book, const char *part,
                                 Relationships *all) {
    const char *name = last_segment(part);
    *all = (Relationships){.pool = pool,
                           .folder = pool_substring(pool, part, (size_t)(name - part)),
                           .index_of_id = {.pool = pool}};
    const char *path = pool_format(pool, "%s_rels/%s.rels", all->folder, name);
    return xlsx_read_part(book, path, on_relationship, NULL, all);
}

static const char *related_part(const Relationships *all, const char *kind, const char *usual) {
    for (size_t i = 0; i < all->count; i++) {
        if (same_text(all->items[i].kind, kind)) {
            return all->items[i].path;
        }
    }
    return resolve(all->pool, all->folder, usual);
}

static Error *add_tab(BookReader *reader, const XmlElement *element) {
    const Relationships *all = &reader->relationships;
    XlsxBook *book = reader->book;
    Text name = {.pool = all->pool};
    xlsx_unescape(&name, xml_attribute_or_blank(element, "name"));
    XlsxTab tab = {.name = text_string(&name),
                   .hidden = word_in(xml_attribute_or_blank(element, "state"), "hidden|veryHidden"),
                   .has_cells = true};
    const uint32_t index = name_map_get(&all->index_of_id, xml_attribute_or_blank(element, "id"));
    if (index != NO_INDEX && xlsx_has_part(book, all->items[index].path)) {
        tab.path = all->items[index].path;
        tab.has_cells = !word_in(all->items[index].kind, "chartsheet|dialogsheet|xlMacrosheet");
    }
    TRY(POOL_RESERVE(all->pool, book->tabs, book->tab_capacity, book->tab_count + 1));
    book->tabs[book->tab_count++] = tab;
    return NULL;
}

static Error *on_workbook(void *context, const XmlElement *element) {
    BookReader *reader = context;
    if (same_text(element->name, "calcPr")) {
        reader->book->awaits_calculation =
            word_in(xml_attribute_or_blank(element, "fullCalcOnLoad"), "1|true");
    }
    return same_text(element->name, "sheet") ? add_tab(reader, element) : NULL;
}

static Error *refuse_package(const XlsxBook *book) {
    for (size_t i = 0; i < COUNT_OF(OTHER_PACKAGES); i++) {
        if (xlsx_has_part(book, OTHER_PACKAGES[i].part)) {
            return error_new("%s", OTHER_PACKAGES[i].refusal);
        }
    }
    return error_new(
        "this zip file is not an .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV");
}

Error *xlsx_open(Pool *pool, const InputFile *file, XlsxBook *book) {
    *book = (XlsxBook){.pool = pool, .styles = {.own_of_id = {.pool = pool}}};
    TRY(open_archive(file, book));
    BookReader reader = {.book = book};
    Relationships *all = &reader.relationships;
    TRY(read_relationships(pool, book, "", all));
    const char *path = related_part(all, "officeDocument", "xl/workbook.xml");
    if (!word_in(last_segment(path), "workbook.bin")) {
        TRY(read_relationships(pool, book, path, all));
        TRY(xlsx_read_part(book, path, on_workbook, NULL, &reader));
    }
    if (book->tab_count == 0) {
        return refuse_package(book);
    }
    TRY(xlsx_read_part(book, related_part(all, "styles", "styles.xml"), xlsx_styles_take, NULL,
                       &book->styles));
    StringsReader strings = {.book = book, .value = {.pool = pool}};
    TRY(xlsx_read_part(book, related_part(all, "sharedStrings", "sharedStrings.xml"), NULL,
                       on_shared_string, &strings));
    return pool_check(pool);
}

const char *xlsx_tab_names(const XlsxBook *book) {
    Text names = {.pool = book->pool};
    for (size_t i = 0; i < book->tab_count; i++) {
        text_join(&names, ", ", book->tabs[i].name);
        if (!book->tabs[i].has_cells) {
            text_add(&names, " (a chart)");
        } else if (book->tabs[i].hidden) {
            text_add(&names, " (hidden)");
        }
    }
    return text_string(&names);
}

static const XlsxTab *first_visible(const XlsxBook *book) {
    for (size_t i = 0; i < book->tab_count; i++) {
        if (book->tabs[i].has_cells && !book->tabs[i].hidden) {
            return &book->tabs[i];
        }
    }
    return NULL;
}

/* A name outranks a position. */
static const XlsxTab *tab_called(Pool *pool, const XlsxBook *book, const char *wanted) {
    const char *folded = text_fold(pool, wanted);
    for (size_t i = 0; i < book->tab_count; i++) {
        if (same_text(text_fold(pool, book->tabs[i].name), folded)) {
            return &book->tabs[i];
        }
    }
    char *end = NULL;
    const size_t position = strtoul(wanted, &end, 10);
    const bool is_position = *end == '\0' && position >= 1 && position <= book->tab_count;
    return is_position ? &book->tabs[position - 1] : NULL;
}

Error *xlsx_find_tab(const XlsxBook *book, const char *wanted, const char *option,
                     const XlsxTab **tab) {
    *tab = wanted ? tab_called(book->pool, book, wanted) : first_visible(book);
    if (*tab && (*tab)->has_cells) {
        return NULL;
    }
    const char *advice = "show the sheet that holds the table";
    if (option) {
        advice = pool_format(book->pool, "%s takes one of %s", option, xlsx_tab_names(book));
    }
    if (*tab) {
        return error_new("the sheet '%s' is a chart; %s", (*tab)->name, advice);
    }
    if (wanted) {
        return error_new("there is no sheet '%s'; %s", wanted, advice);
    }
    return error_new("no visible sheet has cells; %s", advice);
}
