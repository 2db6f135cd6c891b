#include "formats/draft/roles.h"

#include "base/text.h"
#include "formats/draft/values.h"

#define YES_WORDS "1|1.0|true|yes|y|t|ja|oui|sí|si|sim|да|是"
#define NO_WORDS "0|0.0|false|no|n|f|nein|nee|nei|non|não|нет|否"

static const char *const COLUMN_NAMES[ROLE_COLUMN_COUNT] = {"role", "candidate"};
static const char *const EXPECTED[ROLE_COLUMN_COUNT] = {"switch, site, junction or external",
                                                        "0 or 1"};

RoleColumn role_column_named(const char *heading) {
    RoleColumn column = ROLE_COLUMN_ROLE;
    while (column < ROLE_COLUMN_COUNT && !word_in(heading, COLUMN_NAMES[column])) {
        column++;
    }
    return column;
}

const char *role_column_name(RoleColumn column) {
    return COLUMN_NAMES[column];
}

bool role_column_set(RoleColumn column, const char *word, Node *node) {
    if (column == ROLE_COLUMN_ROLE) {
        return node_role_named(word, &node->role);
    }
    if (!word_in(word, YES_WORDS "|" NO_WORDS)) {
        return false;
    }
    node->candidacy = word_in(word, YES_WORDS) ? CANDIDATE_YES : CANDIDATE_NO;
    return true;
}

void role_survey_add(RoleSurvey *survey, const char *word) {
    Node trial = node_blank(NULL);
    if (role_column_set(survey->column, word, &trial)) {
        survey->restricts |= !node_is_candidate(&trial);
        survey->filled++;
    } else if (*word && !survey->unknown) {
        survey->unknown = word;
    }
}

bool role_survey_accepts(const RoleSurvey *survey, Draft *draft) {
    if (!survey->unknown) {
        return true;
    }
    /* Beside "junction", an unknown word may be a slip, and then the sites chosen are wrong. A
     * column of candidates is there for nothing else. */
    const Severity severity = survey->restricts || survey->column == ROLE_COLUMN_CANDIDATE
                                  ? SEVERITY_WARNING
                                  : SEVERITY_NOTE;
    notes_add(&draft->notes, draft->pool, severity, "role-words",
              "the nodes' '%s' holds '%.60s', so none of it was used; to have it read, write only "
              "%s in it",
              COLUMN_NAMES[survey->column], survey->unknown, EXPECTED[survey->column]);
    return false;
}

static bool is_readable(Meaning meaning, const char *text, char mark) {
    Node trial = node_blank(NULL);
    Error *error = value_set_node_field(&trial, meaning, text, mark);
    const bool readable = error == NULL;
    error_free(error);
    return readable;
}

bool load_column_rejects(Draft *draft, Meaning meaning, const char *text) {
    static const char *const NOTE_IDS[NODE_FIELD_COUNT] = {[NODE_REQUESTS] = "requests-words",
                                                           [NODE_CONTROLLER_CAPACITY] =
                                                               "capacity-words",
                                                           [NODE_SITE_COST] = "site-cost-words"};
    const char *id = meaning.role == ROLE_FIELD ? NOTE_IDS[meaning.field] : NULL;
    if (!id || is_readable(meaning, text, '.') || is_readable(meaning, text, ',')) {
        return false;
    }
    const char *name = NODE_FIELD_NAMES[meaning.field];
    DRAFT_WARN(draft, id,
               "the nodes' '%s' holds '%.60s', so none of it was used; to have it read, write only "
               "numbers from 0 to 1e15 in it",
               name, text);
    return true;
}

bool role_set_from_zoo(const char *key, const char *value, Node *node) {
    const bool is_hyperedge = word_in(key, "hyperedge");
    if ((!is_hyperedge && !word_in(key, "internal")) || !word_in(value, YES_WORDS "|" NO_WORDS)) {
        return false;
    }
    const bool yes = word_in(value, YES_WORDS);
    if (!is_hyperedge && !yes) {
        node->role = NODE_ROLE_EXTERNAL;
    } else if (is_hyperedge && yes && node->role != NODE_ROLE_EXTERNAL) {
        node->role = NODE_ROLE_JUNCTION;
    }
    return true;
}
