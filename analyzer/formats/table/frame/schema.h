/* What a caller wants of a table, as data. The same schema reads a list, whose columns it names,
 * and a matrix, each of whose cells is a row with two keys and a value. */
#ifndef SDNSCOPE_FORMATS_TABLE_FRAME_SCHEMA_H
#define SDNSCOPE_FORMATS_TABLE_FRAME_SCHEMA_H

#include "formats/draft/columns.h"

#include <stddef.h>

enum { MAX_FIELDS = 16 };

typedef enum {
    QUANTITY_TEXT,
    QUANTITY_STAMP,   /* a time or a serial number, which several columns may share */
    QUANTITY_DEGREES, /* left as text, but it shows the decimal mark */
    /* The rest are numbers. */
    QUANTITY_LENGTH,
    QUANTITY_DELAY,
    QUANTITY_MEASURE, /* a length or a delay, whichever its unit says */
    QUANTITY_RATE,
    QUANTITY_SECONDS,
    QUANTITY_AMOUNT,
} Quantity;

/* A heading names the field that it fits best: by `names`, else by `role`, else by `words`. */
typedef struct {
    const char *name; /* in the manual */
    Quantity quantity;
    const char *names; /* whole headings, run together and without their unit, as "a|b" */
    Role role;         /* with `field`, its meaning among the schema's shared synonyms */
    int field;
    const char *words; /* of which a heading need only hold one */
    /* Where the table has this other field, a negative number is passed on. 0 for none. */
    uint32_t negative_beside;
} FieldSchema;

/* The options that overrule a choice, for messages. NULL where there is none. */
typedef struct {
    const char *sheet;
    const char *block;
    const char *column;
    const char *unit;
} SchemaOptions;

/* What is said of a column that is no field. */
typedef enum { OTHERS_NOTED, OTHERS_WARNED_OF, OTHERS_LEFT_TO_CALLER } OtherColumns;

typedef struct Frame Frame;

typedef struct {
    const char *row;    /* what one is: "link" */
    const char *whole;  /* and what they make: "network" */
    const char *header; /* an example */
    /* The first are the keys, which name nodes; there may be none. Of two keys, the next field is
     * the value. */
    const FieldSchema *fields;
    size_t field_count;
    uint32_t key_count;
    Meaning (*meaning_of)(const char *heading);
    const char *stand_ins; /* headings that give the value where no other does, the best first */
    OtherColumns others;
    bool undirected;   /* a matrix's lower half need not be read where it repeats the upper */
    bool is_side_file; /* so --decimal may be meant for the network's file, and comes last */
    bool has_series;   /* one table may hold several blocks, which the caller tells apart */
    /* For fields that no heading names outright; or NULL. It runs before the key is chosen. */
    void (*find_columns)(Frame *frame);
    const char *list_headings; /* of a column whose cells hold lists; or NULL */
    const char *json_member; /* the array to read from a JSON object; NULL where JSON is no table */
    SchemaOptions options;
} Schema;

enum { FIELD_KEY, FIELD_SOURCE = FIELD_KEY, FIELD_TARGET, FIELD_VALUE };

static inline bool quantity_is_number(Quantity quantity) {
    return quantity >= QUANTITY_LENGTH;
}

static inline bool quantity_is_measure(Quantity quantity) {
    return quantity >= QUANTITY_LENGTH && quantity <= QUANTITY_MEASURE;
}

static inline bool schema_has_pairs(const Schema *schema) {
    return schema->key_count == 2;
}

#endif
