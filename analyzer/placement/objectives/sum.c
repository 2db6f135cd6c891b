#include "placement/objectives/sum.h"

#include "base/text.h"
#include "placement/objectives/list.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>

enum { MOST_TERMS = 16 };
/* With more, a score could overflow. */
static const double MOST_FACTOR = 1e18;

static Trend trend_of(const Objective *objective) {
    return objective_never_rises(objective) ? NEVER_RISES : objective->trend;
}

/* No term is negative, so one that counts in full is a lower bound on the sum. */
static const Objective *separable_beneath(Term term) {
    if (term.factor < 1) {
        return NULL;
    }
    return term.objective->separable ? term.objective : term.objective->beneath;
}

static void add_term(Objective *sum, Term term, Text *name) {
    const Objective *part = term.objective;
    text_add(name, name->length > 0 ? "+" : "");
    if (term.factor != 1) {
        text_format(name, "%.15g*", term.factor);
    }
    text_add(name, part->name);
    sum->needs |= part->needs;
    sum->counts_node_weights |= part->counts_node_weights;
    if (part->unit != sum->unit) {
        sum->unit = MEASURED_IN_MIXED_UNITS;
    }
    if (trend_of(part) != sum->trend) {
        sum->trend = MAY_RISE_OR_FALL;
    }
    if (!sum->beneath) {
        sum->beneath = separable_beneath(term);
    }
    if (part->caveat && part->caveat->refusal && term.factor > 0) {
        sum->caveat = part->caveat;
    }
}

/* As "Total latency + 20 × cost of the sites". */
static const char *title_of(Pool *pool, const Term *terms, size_t count) {
    Text title = {.pool = pool};
    for (size_t i = 0; i < count; i++) {
        const char *words = terms[i].objective->title;
        text_add(&title, i > 0 ? " + " : "");
        if (terms[i].factor != 1) {
            text_format(&title, "%.15g × ", terms[i].factor);
        }
        const int initial = title.length > 0 ? tolower((unsigned char)*words) : *words;
        text_format(&title, "%c%s", initial, words + 1);
    }
    return text_string(&title);
}

static Error *sum_make(Pool *pool, const Term *terms, size_t count, const Objective **objective) {
    assert(count > 0 && terms[0].objective);
    Objective *sum = POOL_ARRAY(pool, Objective, 1);
    const Term *kept = pool_copy(pool, terms, count, sizeof *terms);
    TRY(pool_check(pool));
    *sum = (Objective){.unit = terms[0].objective->unit,
                       .trend = trend_of(terms[0].objective),
                       .terms = kept,
                       .term_count = count};
    Text name = {.pool = pool};
    for (size_t i = 0; i < count; i++) {
        add_term(sum, terms[i], &name);
    }
    sum->name = text_string(&name);
    sum->title = title_of(pool, terms, count);
    *objective = sum;
    return pool_check(pool);
}

/* Reads a name or a number into the term, and steps past it. */
static Error *read_factor(Pool *pool, const char **text, const char *option, Term *term) {
    *text += strspn(*text, " ");
    char *end = NULL;
    const double number = is_letter(**text) ? NAN : strtod(*text, &end);
    if (end && end > *text) {
        term->factor *= number;
        *text = end + strspn(end, " ");
        return NULL;
    }
    const size_t length = strcspn(*text, "+* ");
    const char *name = pool_substring(pool, *text, length);
    const Objective *named = objective_named(name);
    if (!named) {
        return error_usage("there is no objective '%s'; %s takes any of %s, or a sum such as "
                           "latency-total+20*site-cost",
                           name, option, objective_names(pool));
    }
    if (term->objective) {
        return error_usage("%s cannot multiply %s by %s; join them with +", option,
                           term->objective->name, name);
    }
    term->objective = named;
    *text += length + strspn(*text + length, " ");
    return NULL;
}

static Error *read_term(Pool *pool, const char **text, const char *option, Term *term) {
    const char *start = *text;
    *term = (Term){.factor = 1};
    TRY(read_factor(pool, text, option, term));
    while (**text == '*') {
        ++*text;
        TRY(read_factor(pool, text, option, term));
    }
    if (!term->objective || (**text && **text != '+')) {
        return error_usage("%s cannot read '%s'; write each term of a sum as an objective or as "
                           "FACTOR*OBJECTIVE, and join them with +",
                           option, start);
    }
    if (!(term->factor >= 0 && term->factor <= MOST_FACTOR)) {
        return error_usage("%s takes factors from 0 to %g, not %g", option, MOST_FACTOR,
                           term->factor);
    }
    return NULL;
}

Error *objective_parse(Pool *pool, const char *text, const char *option,
                       const Objective **objective) {
    Term terms[MOST_TERMS];
    size_t count = 1;
    TRY(read_term(pool, &text, option, &terms[0]));
    while (*text == '+') {
        if (count == MOST_TERMS) {
            return error_usage("a sum in %s has more than %d terms; merge those that repeat",
                               option, MOST_TERMS);
        }
        text++;
        TRY(read_term(pool, &text, option, &terms[count++]));
    }
    if (count == 1 && terms[0].factor == 1) {
        *objective = terms[0].objective;
        return NULL;
    }
    return sum_make(pool, terms, count, objective);
}

Error *objective_fit_to_model(Pool *pool, const Model *model, const Objective **objective) {
    const Objective *given = *objective;
    if (given->term_count == 0) {
        *objective = objective_under(model, given);
        return NULL;
    }
    Term terms[MOST_TERMS];
    for (size_t i = 0; i < given->term_count; i++) {
        terms[i] =
            (Term){objective_under(model, given->terms[i].objective), given->terms[i].factor};
    }
    return sum_make(pool, terms, given->term_count, objective);
}
