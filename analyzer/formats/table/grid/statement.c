/* The text is split into words and numbers, each of which remembers the punctuation round it. One
 * pass then takes the phrases that state something: a unit, or a number with or without a unit. */
#include "formats/table/grid/statement.h"

#include "base/text.h"
#include "formats/draft/columns.h"

#include <ctype.h>
#include <math.h>
#include <utf8proc.h>

enum { MAX_TOKENS = 400, TOKEN_SIZE = 32, MOST_EXPONENT = 15, BITS_PER_BYTE = 8 };
enum { MINUTE_S = 60, HOUR_S = 3600, DAY_S = 86400, THOUSAND = 1000, KIBI = 1024 };

#define LENGTH_WORDS "distance|distances|length|lengths"
#define DELAY_WORDS "latency|latencies|delay|delays|rtt|rtts|ping"
#define TRAFFIC_WORDS                                                                              \
    "traffic|demand|demands|flow|flows|rate|rates|throughput|verkehr|trafic|tráfico"
#define OTHER_QUANTITIES                                                                           \
    "bandwidth|bandwidths|capacity|capacities|throughput|traffic|demand|demands|load|loss|hops|"   \
    "utilization|utilisation|price|prices|euro|euros|usd|dollars|gbp|chf|kg|db|dbm|ghz|"           \
    "bandbreite|kapazität|débit|capacité|capacidad|capacidade|capacità"
#define VALUE_WORDS                                                                                \
    "all|values|figures|numbers|data|unit|units|requests|are|given|in|of|by|multiply|scale|"       \
    "factor|multiplier"
#define ODD_MEASURES "minutes|hours|yd|yards|nm|inches"
#define ODD_RATES "packets|pkts|pps|kpps|mpps|erlang|erlangs|percent"

typedef struct {
    char text[TOKEN_SIZE];
    double number; /* NAN for a word */
    bool opens;    /* a bracket or a colon comes before it */
    bool closes;   /* a bracket, a stop or the line's end comes after it */
    bool times;    /* a multiplication sign comes before it */
    bool divides;  /* a slash does */
    bool dropped;  /* it is no part of a heading's name */
} Token;

typedef struct {
    Token tokens[MAX_TOKENS + 1]; /* a blank one follows the last */
    size_t count;
    bool prose;
    bool renamed; /* some token was changed or dropped */
    Statement statement;
} Parser;

/* The bytes of the character at `text`, and whether it is a letter or a digit. */
static size_t character_at(const char *text, bool *in_word) {
    utf8proc_int32_t character = 0;
    const utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &character);
    const utf8proc_category_t category = utf8proc_category(character);
    *in_word = size > 0 && category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
    return size > 0 ? (size_t)size : 1;
}

/* Reads 1000 from "1,000", "1.000", "1e3", "10^3", "10³", "'000" and "1000s", and 0.1 from "1/10".
 */
static const char *take_number(const char *text, Token *token) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const bool has_comma = starts_with(text, "0,") || starts_with(text, "1.000");
    long double number = 0;
    const char *rest = number_scan(text, has_comma ? ',' : '.', &number);
    if (!rest) {
        return text + strspn(text, "0123456789");
    }
    token->number = starts_with(text, "000") && number == 0 ? THOUSAND : (double)number;
    const bool is_fraction = number == 1 && starts_with(rest, "/10");
    if ((*rest == '^' || is_fraction) && number_scan(rest + 1, '.', &number)) {
        token->number = is_fraction ? 1 / (double)number : pow(token->number, (double)number);
        return rest + 1 + strspn(rest + 1, "-0123456789");
    }
    const double sign = starts_with(rest, "⁻") ? -1 : 1;
    const char *exponent = sign < 0 ? rest + strlen("⁻") : rest;
    for (size_t digit = 0; digit < COUNT_OF(raised); digit++) {
        if (starts_with(exponent, raised[digit])) {
            token->number = pow(token->number, sign * (double)digit);
            return exponent + strlen(raised[digit]);
        }
    }
    const bool is_plural = is_digit(rest[-1]) && *rest == 's' && !is_letter(rest[1]);
    return is_plural && token->number >= THOUSAND ? rest + 1 : rest;
}

/* "lengthKm" is two words, but "kBps" is one. "p95" is one too. */
static const char *take_word(const char *text, Token *token) {
    enum { SHORTEST_STEM = 3 };
    size_t length = 0;
    bool in_word = true;
    for (size_t size = character_at(text, &in_word); in_word;
         size = character_at(text + length, &in_word)) {
        const bool hump = length >= SHORTEST_STEM && isupper((unsigned char)text[length]) &&
                          islower((unsigned char)text[length - 1]);
        if (hump) {
            break;
        }
        length += size;
    }
    snprintf(token->text, sizeof token->text, "%.*s", length < TOKEN_SIZE ? (int)length : 0, text);
    return text + length;
}

static const char *take_token(const char *text, Token *token) {
    token->number = NAN;
    if (!is_digit(*text)) {
        return take_word(text, token);
    }
    const char *end = take_number(text, token);
    snprintf(token->text, sizeof token->text, "%.*s", (int)(end - text), text);
    return end;
}

static bool starts_with_one_of(const char *text, const char *ascii, const char *wide) {
    return strchr(ascii, *text) || starts_with(text, wide);
}

static void split_tokens(Parser *parser, const char *text) {
    Token next = {0};
    while (*text && parser->count < MAX_TOKENS) {
        bool in_word = false;
        const size_t size = character_at(text, &in_word);
        const bool is_x = *text == 'x' || (*text == 'X' && next.opens);
        const bool is_times = is_x && is_digit(text[1 + strspn(text + 1, " ")]);
        if (in_word && !is_times) {
            text = take_token(text, &next);
            parser->tokens[parser->count++] = next;
            next = (Token){0};
            continue;
        }
        next.opens |= starts_with_one_of(text, "([:=", "（") || starts_with(text, "：");
        next.times |= is_times || starts_with_one_of(text, "*", "×");
        parser->statement.odd_rate |= *text == '%' && next.opens;
        next.divides |= *text == '/';
        if (parser->count > 0 && starts_with_one_of(text, ")].,;\n", "）")) {
            parser->tokens[parser->count - 1].closes = true;
        }
        text += size;
    }
    parser->tokens[parser->count] = (Token){.number = NAN};
    if (parser->count > 0) {
        parser->tokens[parser->count - 1].closes = true;
    }
}

static double seconds_in(const char *word) {
    if (word_in(word, "min|mins|minute|minutes")) {
        return MINUTE_S;
    }
    if (word_in(word, "h|hr|hrs|hour|hours")) {
        return HOUR_S;
    }
    if (word_in(word, "d|day|days")) {
        return DAY_S;
    }
    return word_in(word, "s|sec|secs|second|seconds|с") ? 1 : 0;
}

/* Steps past "M", "Mi" or "mega", and gives what it multiplies by. */
static double take_prefix(const char **word) {
    static const char *const spellings[][4] = {{"kilo", "ki", "k", "к"},
                                               {"mega", "mi", "m", "М"},
                                               {"giga", "gi", "g", "Г"},
                                               {"tera", "ti", "t", "Т"}};
    for (size_t power = 0; power < COUNT_OF(spellings); power++) {
        for (size_t i = 0; i < COUNT_OF(spellings[0]); i++) {
            const size_t length = strlen(spellings[power][i]);
            if (strncasecmp(*word, spellings[power][i], length) == 0) {
                *word += length;
                return pow(i == 1 ? KIBI : THOUSAND, (double)power + 1);
            }
        }
    }
    return 1;
}

/* The seconds in "/day", "per 5 min" or the "s" of "mbit_s" at `*at`, which moves past it; or 0. */
static double take_period(const Parser *parser, size_t *at) {
    const Token *token = &parser->tokens[*at];
    const bool is_per = token->divides || word_in(token->text, "per|s");
    token += word_in(token->text, "per");
    double count = 1;
    if (token->number > 0) {
        count = token++->number;
    }
    if (!is_per || seconds_in(token->text) == 0) {
        return 0;
    }
    *at = (size_t)(token - parser->tokens) + 1;
    return count * seconds_in(token->text);
}

/* A unit of rate, and the token after it. Bytes with no period are a volume, and have 0 Mbit/s. */
static bool take_rate(const Parser *parser, size_t *at, StatedUnit *unit) {
    static const double BPS_PER_MBPS = 1e6;
    const char *word = parser->tokens[*at].text;
    const double prefix = take_prefix(&word);
    size_t next = *at + 1;
    const double period = take_period(parser, &next);
    const bool is_letter_b = word_in(word, "b") && (prefix > 1 || period > 0);
    if (!is_letter_b && !word_in(word, "bps|bit|bits|бит|byte|bytes")) {
        return false;
    }
    const bool is_bytes = same_text(word, "B") || word_in(word, "byte|bytes");
    const bool per_second = word_in(word, "bps|bit") || same_text(word, "b");
    if (period > 0 || per_second) {
        unit->mbps = prefix * (is_bytes ? BITS_PER_BYTE : 1) / fmax(period, 1) / BPS_PER_MBPS;
    }
    /* "MBps" means bytes, but is as often a slip for "Mbps". */
    unit->doubtful = same_text(word, "Bps");
    *at = next;
    return true;
}

static bool follows_word(const Parser *parser, size_t at, const char *words) {
    return at > 0 && word_in(parser->tokens[at - 1].text, words);
}

/* As the "km" is in "(km)", "Unit: km", "in km" and "in units of km". */
static bool is_introduced(const Parser *parser, size_t at) {
    const bool after_units =
        follows_word(parser, at, "of") && follows_word(parser, at - 1, "units|multiples");
    return parser->tokens[at].opens || after_units || follows_word(parser, at, "in|en|em");
}

/* "US" and "Bob's" end in what could be a unit, so a short one must be set apart. */
static bool is_measure_unit(const Parser *parser, size_t at) {
    const Token *token = &parser->tokens[at];
    if (unit_named(token->text) == UNIT_NONE || token->divides || token[1].divides) {
        /* "km/s" is a speed and "requests/s" a rate, but "distance/km" is in km. */
        const bool is_speed = token[1].divides && seconds_in(token[1].text) > 0;
        return unit_named(token->text) != UNIT_NONE && !is_speed && seconds_in(token->text) == 0;
    }
    if (!word_in(token->text, "m|s|us|mi|second")) {
        return !follows_word(parser, at, "per");
    }
    const bool lower_case = islower((unsigned char)*token->text);
    if (follows_word(parser, at, "in") && same_text(token->text, "mi")) {
        return true;
    }
    const bool follows_factor =
        follows_word(parser, at, "a") ||
        (at > 0 && token[-1].number > 0 && (token[-1].opens || token[-1].times));
    return lower_case && token->closes && !follows_word(parser, at, "per") &&
           (token->opens || !parser->prose || follows_factor);
}

/* A unit that is read as a multiple of another. */
static bool take_scaled_unit(const Parser *parser, size_t *at, StatedUnit *unit) {
    static const struct {
        const char *words;
        Unit unit;
        double factor;
    } scaled[] = {{"ns|nanosecond|nanoseconds", UNIT_US, 1e-3},
                  {"cm|centimetres|centimeters", UNIT_M, 1e-2},
                  {"ft|feet", UNIT_M, 0.3048},
                  {"nmi|nautical", UNIT_M, 1852}};
    const Token *token = &parser->tokens[*at];
    /* "NS" and "Ft" are parts of names. */
    const bool is_short = strlen(token->text) <= 2;
    for (size_t i = 0; i < COUNT_OF(scaled); i++) {
        if (word_in(token->text, scaled[i].words) &&
            (!is_short || (token->closes && islower((unsigned char)*token->text)))) {
            unit->unit = scaled[i].unit;
            unit->factor = scaled[i].factor;
            *at += unit_named(token[1].text) == UNIT_MI ? 2 : 1;
            return true;
        }
    }
    return false;
}

/* Gives DIMENSION_COUNT where there is no unit at `*at`, and else moves past it. */
static Dimension take_unit(const Parser *parser, size_t *at, StatedUnit *unit) {
    *unit = (StatedUnit){.factor = 1};
    if (*at >= parser->count) {
        return DIMENSION_COUNT;
    }
    if (take_rate(parser, at, unit)) {
        return DIMENSION_RATE;
    }
    if (is_measure_unit(parser, *at)) {
        unit->unit = unit_named(parser->tokens[(*at)++].text);
    } else if (!take_scaled_unit(parser, at, unit)) {
        return DIMENSION_COUNT;
    }
    return unit_is_time(unit->unit) ? DIMENSION_TIME : DIMENSION_LENGTH;
}

static void state_unit(Parser *parser, Dimension dimension, StatedUnit unit) {
    StatedUnit *earlier = &parser->statement.units[dimension];
    if (dimension == DIMENSION_RATE && unit.mbps == 0) {
        parser->statement.odd_rate |= unit.emphasis == STATED_CLEARLY;
    } else if (unit.emphasis > earlier->emphasis) {
        *earlier = unit;
    } else if (unit.emphasis == earlier->emphasis) {
        earlier->doubtful |= unit.unit != earlier->unit || unit.mbps != earlier->mbps ||
                             unit.factor != earlier->factor;
    }
}

static bool is_power_of_ten(double number) {
    const double exponent = round(log10(number));
    return exponent != 0 && fabs(exponent) <= MOST_EXPONENT &&
           fabs(number / pow(10, exponent) - 1) < ROUNDING_SHARE;
}

/* A number, or a word such as "thousands"; else NAN. */
static double multiple_of(const Token *token) {
    static const struct {
        const char *words;
        double multiple;
    } multiples[] = {{"tenths", 0.1},
                     {"hundredths", 0.01},
                     {"thousandths", 0.001},
                     {"tens", 10},
                     {"hundreds", 100},
                     {"thousand|thousands|tsd|tausend|milliers|millares|migliaia|тыс", 1e3},
                     {"million|millions|mio|millionen|millones|млн", 1e6}};
    for (size_t i = 0; i < COUNT_OF(multiples); i++) {
        if (word_in(token->text, multiples[i].words)) {
            return multiples[i].multiple;
        }
    }
    return token->opens && token->closes && word_in(token->text, "k") ? THOUSAND : token->number;
}

static void drop_tokens(Parser *parser, size_t from, size_t to) {
    for (size_t at = from; at < to; at++) {
        parser->tokens[at].dropped = true;
        parser->renamed = true;
    }
}

/* A heading's name has a unit that the synonyms know. */
static void rename_unit(Parser *parser, size_t from, size_t to, StatedUnit unit) {
    if (unit.mbps == 0 &&
        (unit.unit == UNIT_NONE || unit_named(parser->tokens[from].text) != UNIT_NONE)) {
        return;
    }
    parser->renamed = true;
    snprintf(parser->tokens[from].text, TOKEN_SIZE, "%s",
             unit.mbps > 0 ? "Mbps" : unit_name(unit.unit));
    drop_tokens(parser, from + 1, to);
}

/* Whether the words before this one, back to a stop, could only be about the table's own values. */
static bool is_about_values(const Parser *parser, size_t at) {
    for (; at > 0 && (!parser->tokens[at - 1].closes || parser->tokens[at].opens); at--) {
        const char *word = parser->tokens[at - 1].text;
        size_t unit_at = at - 1;
        StatedUnit unit;
        if (!word_in(word, VALUE_WORDS "|" LENGTH_WORDS "|" DELAY_WORDS "|" TRAFFIC_WORDS) &&
            take_unit(parser, &unit_at, &unit) == DIMENSION_COUNT) {
            return false;
        }
    }
    return true;
}

/* "(x1000)", "values in thousands" and "scale factor: 100" multiply. "(2024)", "x 100 probes" and
 * "prices in thousands" do not. */
static bool is_lone_multiplier(const Parser *parser, size_t at, double multiple) {
    const Token *token = &parser->tokens[at];
    const bool is_factor = follows_word(parser, at, "by|factor|scale|multiplier");
    if (!token->closes || (parser->prose && !is_about_values(parser, at))) {
        return false;
    }
    if (token->times || is_factor) {
        return !follows_word(parser, at, "ping|rtt") &&
               (token->opens || is_factor || is_power_of_ten(multiple));
    }
    const bool is_large = multiple >= THOUSAND && is_power_of_ten(multiple);
    return isnan(token->number) ||
           (is_large && (token->opens || follows_word(parser, at, "in|of")));
}

/* A number or a word for one, with any unit after it. Gives the next token to look at. */
static size_t take_multiple(Parser *parser, size_t at, double multiple) {
    const Token *token = &parser->tokens[at];
    size_t start = at + 1;
    while (word_in(parser->tokens[start].text, "of|de|a")) {
        start++;
    }
    size_t next = start;
    StatedUnit unit = {0};
    Dimension dimension = DIMENSION_COUNT;
    if (!token->closes && !parser->tokens[start].opens) {
        dimension = take_unit(parser, &next, &unit);
    }
    if (dimension == DIMENSION_COUNT) {
        if (is_lone_multiplier(parser, at, multiple)) {
            parser->statement.multiplier *= multiple;
            drop_tokens(parser, at - follows_word(parser, at, "in"), at + 1);
        }
        /* "24 hours" says nothing of the cells. */
        return at + 1 + (parser->prose && word_in(token[1].text, ODD_MEASURES "|" ODD_RATES));
    }
    const bool set_apart = is_introduced(parser, at) && parser->tokens[next - 1].closes;
    const bool round = is_power_of_ten(multiple);
    const bool multiplies = token->times || isnan(token->number) ||
                            (parser->prose ? set_apart && round : set_apart || round);
    unit.emphasis = multiplies || !parser->prose ? STATED_CLEARLY : STATED_IN_PASSING;
    if (multiplies) {
        unit.factor *= multiple;
        drop_tokens(parser, at, start);
    } else if (parser->prose) {
        unit.doubtful |= round || dimension == DIMENSION_RATE;
    }
    rename_unit(parser, start, next, unit);
    state_unit(parser, dimension, unit);
    return next;
}

/* Gives the next token to look at. */
static size_t take_phrase(Parser *parser, size_t at) {
    const Token *token = &parser->tokens[at];
    const double multiple = multiple_of(token);
    if (multiple > 0 && isfinite(multiple)) {
        return take_multiple(parser, at, multiple);
    }
    const bool clear = !parser->prose || is_introduced(parser, at);
    size_t next = at;
    StatedUnit unit;
    const Dimension dimension = take_unit(parser, &next, &unit);
    if (dimension != DIMENSION_COUNT) {
        unit.emphasis = clear ? STATED_CLEARLY : STATED_IN_PROSE;
        /* "ms/10" is tenths to some, and tens to others. */
        unit.doubtful |=
            parser->tokens[next].divides && is_power_of_ten(parser->tokens[next].number);
        state_unit(parser, dimension, unit);
        rename_unit(parser, at, next, unit);
        return next;
    }
    parser->statement.odd_measure |= word_in(token->text, ODD_MEASURES) && clear;
    const bool is_per_second =
        token[1].divides && word_in(token[1].text, "s") && unit_named(token->text) == UNIT_NONE;
    parser->statement.odd_rate |= (word_in(token->text, ODD_RATES) || is_per_second) && clear;
    if (seconds_in(token->text) > 1 && token->closes) {
        parser->statement.clock_s = seconds_in(token->text);
    }
    return at + 1;
}

static void parse(Parser *parser, const char *text, bool prose) {
    parser->count = 0;
    parser->renamed = false;
    parser->prose = prose;
    parser->statement = (Statement){.multiplier = 1, .name = text};
    split_tokens(parser, text);
    for (size_t at = 0; at < parser->count;) {
        at = take_phrase(parser, at);
    }
}

Statement statement_of_heading(Pool *pool, const char *text) {
    Parser parser;
    parse(&parser, text, false);
    Text name = {.pool = pool};
    for (size_t at = 0; parser.renamed && at < parser.count; at++) {
        if (!parser.tokens[at].dropped) {
            text_join(&name, " ", parser.tokens[at].text);
        }
    }
    parser.statement.name = parser.renamed ? text_string(&name) : text;
    return parser.statement;
}

Statement statement_of_prose(const char *text) {
    Parser parser;
    parse(&parser, text, true);
    return parser.statement;
}

bool states_any(const Statement *statement, Emphasis least) {
    bool found = statement->odd_measure || statement->odd_rate || statement->multiplier != 1;
    for (Dimension dimension = 0; dimension < DIMENSION_COUNT; dimension++) {
        found |= states(statement, dimension, least);
    }
    return found;
}

bool text_is_unit(const char *text) {
    enum { LONGEST_UNIT = 24 };
    Parser parser;
    parse(&parser, text, false);
    const bool is_stated =
        states_any(&parser.statement, STATED_CLEARLY) || parser.statement.clock_s > 0;
    return strlen(text) <= LONGEST_UNIT && (is_stated || rate_unit_bps(text) > 0);
}

bool text_speaks_of_delay(const char *text) {
    return text_has_word(text, DELAY_WORDS) && !text_has_word(text, LENGTH_WORDS);
}

bool text_speaks_of_round_trips(const char *text) {
    const bool is_halved = strstr(text, "/2") || text_has_word(text, "half|halved|way|oneway");
    return !is_halved && (text_has_word(text, "rtt|rtts|ping|roundtrip|trip|trips"));
}

bool text_speaks_of_traffic(const char *text) {
    return text_has_word(text, TRAFFIC_WORDS);
}

bool text_speaks_of_measure(const char *text) {
    const Statement statement = statement_of_prose(text);
    return states(&statement, DIMENSION_LENGTH, STATED_IN_PASSING) ||
           states(&statement, DIMENSION_TIME, STATED_IN_PASSING) ||
           text_has_word(text, LENGTH_WORDS "|" DELAY_WORDS);
}

bool text_speaks_of_other_quantity(const char *text) {
    const Statement statement = statement_of_prose(text);
    const bool has_sign =
        strpbrk(text, "$") || strstr(text, "(%)") || strstr(text, "€") || strstr(text, "£");
    /* Alone, "EUR" is a place. */
    const bool is_money = text_has_word(text, "eur") && !word_in(text, "eur");
    const bool is_rate =
        states(&statement, DIMENSION_RATE, STATED_IN_PASSING) || statement.odd_rate;
    return (has_sign || is_money || is_rate || text_has_word(text, OTHER_QUANTITIES)) &&
           !text_speaks_of_measure(text);
}
