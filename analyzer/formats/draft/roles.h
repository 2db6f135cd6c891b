/* The node columns `role` and `candidate`. Files use these names for other things too, such as
 * "core" and "edge", so a column is read only if every word in it is known.
 * queries/migrations/003.sql applies the same rule to stored columns. */
#ifndef SDNSCOPE_FORMATS_DRAFT_ROLES_H
#define SDNSCOPE_FORMATS_DRAFT_ROLES_H

#include "formats/draft/columns.h"
#include "formats/draft/draft.h"

/* What a column's words have shown so far. Start from (RoleSurvey){.column = ...}. */
typedef struct {
    RoleColumn column;
    const char *unknown; /* the first such word */
    bool restricts;      /* a known word would keep a node from being a site */
    size_t filled;       /* with known words */
} RoleSurvey;

/* ROLE_COLUMN_COUNT where the heading is neither. */
RoleColumn role_column_named(const char *heading);
const char *role_column_name(RoleColumn column);

/* Borrows `word`, which may be blank. */
void role_survey_add(RoleSurvey *survey, const char *word);
/* Whether the column is to be read. If not, a note says why. */
bool role_survey_accepts(const RoleSurvey *survey, Draft *draft);
/* False, and nothing changes, where the word is not one of the column's. */
bool role_column_set(RoleColumn column, const char *word, Node *node);

/* `requests`, `controller_capacity` and `site_cost` may hold words too, such as "high". True, with
 * a warning, where `text` is such a word in such a column, which is then not to be used at all. */
bool load_column_rejects(Draft *draft, Meaning meaning, const char *text);

/* Reads the Topology Zoo's `hyperedge` or `Internal`. False for any other attribute. */
bool role_set_from_zoo(const char *key, const char *value, Node *node);

#endif
