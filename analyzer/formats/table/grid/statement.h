/* What a heading, a corner cell or a title says about the numbers that it stands over.
 *
 *     length (1000 km)          km, with a factor of 1000
 *     Traffic in TB/day         a rate, with a factor of 92.59 to Mbit/s
 *     requests (thousands)      no unit, and a multiplier of 1000
 *     A 10 Gbps backbone        mentions a rate, which may or may not be the cells' unit */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_STATEMENT_H
#define SDNSCOPE_FORMATS_TABLE_GRID_STATEMENT_H

#include "base/number.h"
#include "base/pool.h"

typedef enum { DIMENSION_LENGTH, DIMENSION_TIME, DIMENSION_RATE, DIMENSION_COUNT } Dimension;

/* A stronger statement replaces a weaker one. */
typedef enum {
    STATED_NOT,
    STATED_IN_PASSING, /* after a number: "links under 500 km" */
    STATED_IN_PROSE,   /* "road miles" */
    STATED_CLEARLY,    /* in a heading, in brackets, or after "in" or a colon */
} Emphasis;

typedef struct {
    Emphasis emphasis;
    Unit unit;     /* of a length or a time */
    double mbps;   /* of a rate */
    double factor; /* a multiplier that goes with it, or 1 */
    bool doubtful; /* another is stated as strongly, or it can be read in two ways */
} StatedUnit;

typedef struct {
    StatedUnit units[DIMENSION_COUNT];
    double multiplier; /* one that goes with no unit, or 1 */
    double clock_s;    /* the seconds in a minute, an hour or a day that it names; or 0 */
    bool odd_measure;  /* a unit of length or time that is not read, such as hours */
    bool odd_rate;     /* a unit of traffic that is not read, such as packets or bytes */
    /* A heading without its multiplier, and with any unit of rate as Mbps, for looking it up. */
    const char *name;
} Statement;

Statement statement_of_heading(Pool *pool, const char *text);
/* In prose, "m", "s" and "us" are units only in brackets. */
Statement statement_of_prose(const char *text);

static inline bool states(const Statement *statement, Dimension dimension, Emphasis least) {
    return statement->units[dimension].emphasis >= least;
}

/* Whether it names any unit or multiplier at least so strongly, even one that is not read. */
bool states_any(const Statement *statement, Emphasis least);
/* Whether the text is a unit and nothing else, as under a header or in a cell's format. */
bool text_is_unit(const char *text);

/* Which quantity the words of a heading or a title speak of. */
bool text_speaks_of_delay(const char *text);
bool text_speaks_of_round_trips(const char *text);
bool text_speaks_of_traffic(const char *text);
/* Of a length or a delay, by its name or its unit. */
bool text_speaks_of_measure(const char *text);
/* Of what is neither, such as rates, money or hops, and not of a length or a delay too. */
bool text_speaks_of_other_quantity(const char *text);

#endif
