#include "formats/table/coordinates.h"

#include <math.h>

enum { POLE = 90, HALF_TURN = 180, TURN = 360 };

/* What a heading says, as "Longitude (°W)" or "Breitengrad" does. */
typedef struct {
    bool latitude;
    bool longitude;
    bool longitude_first; /* where it names both */
    bool place;           /* it speaks of coordinates or a location */
    bool degrees;         /* it speaks of degrees */
    bool subdivision;     /* it speaks of minutes or seconds, and not of degrees */
    bool other_words;     /* as in "airport_lat" */
    Compass compass;      /* where it names just one */
} PositionName;

/* All in the form that text_fold gives. */
static const char LATITUDES[] =
    "lat|latitude|latitudes|lattitude|latdeg|latitudedeg|latd|latitud|latitudine|breite|"
    "breitengrad|breedte|breedtegraad|bredde|breddegrad|breddgrad|leveysaste|szerokość|szerokosc|"
    "šířka|szélesség|enlem|широта|πλάτοσ|纬度|緯度|北纬|北緯|南纬|南緯|위도";
static const char LONGITUDES[] =
    "lon|long|lng|longitude|longitudes|longtitude|londeg|longitudedeg|lond|longitud|longitudine|"
    "länge|laenge|längengrad|laengengrad|lengte|lengtegraad|lengde|lengdegrad|længde|længdegrad|"
    "längdgrad|pituusaste|długość|dlugosc|délka|hosszúság|boylam|долгота|довгота|μήκοσ|经度|経度|"
    "經度|东经|東経|東經|西经|西経|西經|경도";
static const char PLACES[] =
    "coordinates|coordinate|coords|coord|location|position|gps|geo|geometry|geom|wkt|koordinaten|"
    "coordonnées|coordonnees|coordenadas|coördinaten|koordinater|współrzędne|koordinatlar|"
    "koordinat|координаты|坐标|座標|经纬度";
static const char DEGREES[] = "d|dd|dms|deg|degs|degree|degrees|grad|graden|grader|grados|graus|"
                              "gradi|degrés|stopnie|derece|град|градусы|度";
static const char FILLERS[] = "|in|en|of|and|dec|decimal|dezimal|wgs|geographic|geografische|"
                              "geographische|geogr|geograficzna|site|node|city|ns|ew|hemisphere";
static const char SUBDIVISIONS[] = "m|min|mins|minute|minutes|minuten|minutos|sec|secs|second|"
                                   "seconds|sekunden|secondes|segundos|latm|lats|lonm|lons";
static const char OTHER_MEASURES[] = "rad|radian|radians|utm|km|mi|ms|us|px|error|err";
/* Compass points that one letter of a heading is not enough to prove. */
static const char STRAY_LETTERS[] = "k|g|l|v|b|в|с";

static bool take_axis(PositionName *name, const char *word) {
    const bool both = word_in(word, "latlon|latlong|latlng|lonlat|longlat|lnglat|緯度経度");
    const bool latitude = word_in(word, LATITUDES);
    const bool longitude = word_in(word, LONGITUDES);
    if (!name->latitude && !name->longitude) {
        name->longitude_first = longitude || word_in(word, "lonlat|longlat|lnglat");
    }
    name->latitude |= latitude || both;
    name->longitude |= longitude || both;
    return latitude || longitude || both;
}

static bool explains_sign(const char *heading) {
    return strstr(heading, "egativ") || strstr(heading, "(-") || strstr(heading, "-)") ||
           strstr(heading, "<");
}

/* Zeroed where the heading speaks of another measure, such as radians or milliseconds. */
static PositionName position_name(Pool *pool, const char *heading) {
    enum { LONGEST_HEADING = 100 };
    PositionName name = {0};
    /* Under "DD.MM", 59.55 is 59 degrees and 55 minutes. */
    const bool packs_minutes = strcasestr(heading, "d.mm") != NULL;
    if (strlen(heading) > LONGEST_HEADING || packs_minutes) {
        return name;
    }
    name.degrees = strstr(heading, "°") != NULL;
    size_t compass_count = 0;
    const Words words = split_words(heading);
    for (size_t i = 0; i < words.count; i++) {
        /* "WGS84" is a filler, and "ºN" a compass point. */
        const char *start = words.word[i] + (starts_with(words.word[i], "º") ? strlen("º") : 0);
        const char *word =
            text_fold(pool, pool_substring(pool, start, strcspn(start, "0123456789")));
        if (word_in(word, OTHER_MEASURES)) {
            return (PositionName){0};
        }
        const bool is_axis = take_axis(&name, word);
        if (compass_named(word) != COMPASS_NONE && !word_in(word, STRAY_LETTERS)) {
            name.compass = compass_named(word);
            compass_count++;
        } else if (word_in(word, PLACES)) {
            name.place = true;
        } else if (word_in(word, DEGREES)) {
            name.degrees = true;
        } else if (word_in(word, SUBDIVISIONS)) {
            name.subdivision = true;
        } else if (!is_axis && !word_in(word, FILLERS)) {
            name.other_words = true;
        }
    }
    name.subdivision &= !name.degrees;
    /* "Longitude (E/W)" names no side, and "Latitude (- is S)" only explains the sign. */
    if (compass_count != 1 || explains_sign(heading)) {
        name.compass = COMPASS_NONE;
    }
    return name;
}

enum { MAX_AXIS_COLUMNS = 4, SEARCHED_COLUMNS = 128 };

/* How many of a column's first cells are of each kind. */
typedef struct {
    size_t filled;
    size_t telling; /* angles that are no whole numbers */
    size_t past_pole;
    size_t latitudes; /* angles with a compass point */
    size_t longitudes;
    size_t north_or_south; /* compass points alone */
    size_t east_or_west;
    size_t pairs;
    size_t ordered_pairs;
} Sample;

static void sample_cell(Sample *sample, const char *cell) {
    Angle angle;
    AnglePair pair;
    sample->filled++;
    sample->north_or_south += compass_fits(compass_named(cell), NODE_LATITUDE);
    sample->east_or_west += compass_fits(compass_named(cell), NODE_LONGITUDE);
    if (angle_parse(cell, &angle)) {
        /* Names such as "N1" and "s12" are not angles. */
        const bool like_a_name = is_letter(cell[0]) && !cell[1 + strspn(cell + 1, "0123456789")];
        if (like_a_name || fabs(angle.degrees) > TURN) {
            return;
        }
        sample->telling += angle_is_telling(angle) || strpbrk(cell, ".,");
        sample->past_pole += fabs(angle.degrees) > POLE;
        sample->latitudes += compass_fits(angle.compass, NODE_LATITUDE);
        sample->longitudes += compass_fits(angle.compass, NODE_LONGITUDE);
    } else if (angle_pair_parse(cell, &pair) && fabs(pair.first.degrees) <= TURN &&
               fabs(pair.second.degrees) <= TURN) {
        sample->pairs++;
        sample->ordered_pairs += pair.order_stated;
    }
}

static Sample sample_column(const Grid *grid, uint32_t column) {
    Sample sample = {0};
    for (size_t row = 0; row < grid->row_count && row < SAMPLE_ROWS; row++) {
        const char *cell = grid_cell(grid, row, column);
        if (!value_is_absent(cell)) {
            sample_cell(&sample, cell);
        }
    }
    return sample;
}

static bool most(size_t count, const Sample *sample) {
    return 2 * count > sample->filled;
}

static PositionColumns in_one_cell(uint32_t column, const Sample *sample) {
    const AxisColumns both = {.first = column, .count = 1};
    return (PositionColumns){.kind = POSITION_IN_ONE_CELL,
                             .latitude = both,
                             .longitude = both,
                             .order_assumed = sample->ordered_pairs < sample->pairs};
}

typedef struct {
    const Grid *grid;
    uint32_t width;
    PositionName names[SEARCHED_COLUMNS];
} Headings;

static bool names_axis(PositionName name, NodeField axis) {
    if (name.latitude == name.longitude) {
        return false;
    }
    return name.latitude == (axis == NODE_LATITUDE) && !name.subdivision;
}

/* The first column with a plain heading, else the only one with more words, else NO_INDEX. */
static uint32_t column_by_heading(const Headings *headings, NodeField axis) {
    uint32_t wordy = NO_INDEX;
    size_t wordy_count = 0;
    for (uint32_t i = 0; i < headings->width; i++) {
        if (!names_axis(headings->names[i], axis)) {
            continue;
        }
        const Sample sample = sample_column(headings->grid, i);
        if (most(sample.north_or_south + sample.east_or_west, &sample)) {
            continue;
        }
        if (!headings->names[i].other_words) {
            return i;
        }
        wordy = i;
        wordy_count++;
    }
    return wordy_count == 1 ? wordy : NO_INDEX;
}

static uint32_t column_by_cells(const Headings *headings, NodeField axis) {
    uint32_t found = NO_INDEX;
    for (uint32_t i = 0; i < headings->width; i++) {
        const Sample sample = sample_column(headings->grid, i);
        if (most(axis == NODE_LATITUDE ? sample.latitudes : sample.longitudes, &sample)) {
            if (found != NO_INDEX) {
                return NO_INDEX;
            }
            found = i;
        }
    }
    return found;
}

static bool holds_compass_points(const Headings *headings, uint32_t column, NodeField axis) {
    const Sample sample = sample_column(headings->grid, column);
    const size_t fitting = axis == NODE_LATITUDE ? sample.north_or_south : sample.east_or_west;
    return fitting > 0 && fitting == sample.filled;
}

static bool continues_axis(const Headings *headings, const AxisColumns *columns, NodeField axis) {
    const uint32_t next = columns->first + columns->count;
    const PositionName name = headings->names[next];
    if (axis == NODE_LATITUDE ? name.longitude : name.latitude) {
        return false;
    }
    /* After "LatM", the S of "LatS" is seconds. */
    const bool is_seconds = columns->count == 2 && name.compass == COMPASS_SOUTH;
    if (!name.other_words && (name.subdivision || is_seconds)) {
        const Sample degrees = sample_column(headings->grid, columns->first);
        return name.latitude || name.longitude || degrees.telling == 0;
    }
    return holds_compass_points(headings, next, axis);
}

/* Whether its last column is compass points under a heading that could mean something else. */
static bool ends_in_doubt(const Headings *headings, AxisColumns columns) {
    const PositionName last = headings->names[columns.first + columns.count - 1];
    return columns.count > 1 && last.other_words && !last.latitude && !last.longitude;
}

/* A lone column of "East" and "West" may be regions. With one of "N" and "S" it is hemispheres. */
static void drop_lone_compass_column(const Headings *headings, PositionColumns *columns) {
    const bool latitude = ends_in_doubt(headings, columns->latitude);
    const bool longitude = ends_in_doubt(headings, columns->longitude);
    if (latitude && !longitude) {
        columns->latitude.count--;
    } else if (longitude && !latitude) {
        columns->longitude.count--;
    }
}

static AxisColumns find_axis(const Headings *headings, NodeField axis) {
    AxisColumns columns = {.first = column_by_heading(headings, axis), .count = 1};
    if (columns.first == NO_INDEX) {
        columns.first = column_by_cells(headings, axis);
    }
    if (columns.first == NO_INDEX) {
        return (AxisColumns){0};
    }
    if (compass_fits(headings->names[columns.first].compass, axis)) {
        columns.compass = headings->names[columns.first].compass;
    }
    while (columns.count < MAX_AXIS_COLUMNS && columns.first + columns.count < headings->width &&
           continues_axis(headings, &columns, axis)) {
        columns.count++;
    }
    return columns;
}

static PositionColumns find_one_cell(const Headings *headings) {
    for (uint32_t i = 0; i < headings->width; i++) {
        const PositionName name = headings->names[i];
        const bool names_both = name.latitude && name.longitude;
        const Sample sample = sample_column(headings->grid, i);
        if (most(names_both || name.place ? sample.pairs : sample.ordered_pairs, &sample)) {
            PositionColumns columns = in_one_cell(i, &sample);
            columns.longitude_first = names_both && name.longitude_first;
            columns.order_assumed &= !names_both;
            return columns;
        }
    }
    return (PositionColumns){0};
}

PositionColumns position_columns_headed(const Frame *frame) {
    Pool words = {0};
    Headings headings = {.grid = &frame->body};
    for (; headings.width < frame->list.width && headings.width < SEARCHED_COLUMNS;
         headings.width++) {
        headings.names[headings.width] =
            position_name(&words, frame->list.headings[headings.width]);
    }
    pool_free(&words);
    PositionColumns columns = {.kind = POSITION_APART,
                               .latitude = find_axis(&headings, NODE_LATITUDE),
                               .longitude = find_axis(&headings, NODE_LONGITUDE)};
    if (columns.latitude.count == 0 || columns.longitude.count == 0) {
        return find_one_cell(&headings);
    }
    drop_lone_compass_column(&headings, &columns);
    columns.doubtful = headings.names[columns.latitude.first].other_words;
    return columns;
}

static PositionColumns side_by_side(uint32_t column, const Sample *left, const Sample *right) {
    const bool longitude_first = left->longitudes > 0 || right->latitudes > 0 ||
                                 (most(left->past_pole, left) && right->past_pole == 0);
    const Sample *latitudes = longitude_first ? right : left;
    const Sample *longitudes = longitude_first ? left : right;
    if (most(latitudes->past_pole, latitudes)) {
        return (PositionColumns){0};
    }
    return (PositionColumns){
        .kind = POSITION_APART,
        .latitude = {.first = longitude_first ? column + 1 : column, .count = 1},
        .longitude = {.first = longitude_first ? column : column + 1, .count = 1},
        .order_assumed = latitudes->latitudes == 0 && longitudes->past_pole == 0};
}

PositionColumns position_columns_bare(const Frame *frame) {
    Sample left = {0};
    for (uint32_t i = 0; i < frame->list.width && i < SEARCHED_COLUMNS; i++) {
        const Sample right = sample_column(&frame->body, i);
        if (most(right.pairs, &right)) {
            return in_one_cell(i, &right);
        }
        if (most(left.telling, &left) && most(right.telling, &right)) {
            return side_by_side(i - 1, &left, &right);
        }
        left = right;
    }
    return (PositionColumns){0};
}

static Error *set_degrees(Node *node, NodeField axis, double degrees, const char *text) {
    if (axis == NODE_LONGITUDE && degrees > HALF_TURN && degrees <= TURN) {
        degrees -= TURN;
    }
    if (!(fabs(degrees) <= (axis == NODE_LATITUDE ? POLE : HALF_TURN))) {
        return error_new("%.60s is no %s; give degrees, and check that the columns are not swapped",
                         text, NODE_FIELD_NAMES[axis]);
    }
    node->field[axis] = degrees;
    return NULL;
}

/* The heading's compass point counts only where the cell has none. */
static Error *apply_heading(Angle *angle, Compass heading, const char *text) {
    if (angle->compass != COMPASS_NONE) {
        return NULL;
    }
    if (heading == COMPASS_EAST_OR_WEST) {
        return error_new("the O in this column's heading is east in some languages and west in "
                         "others; write E or W");
    }
    if (!compass_is_negative(heading)) {
        return NULL;
    }
    if (angle->degrees < 0) {
        return error_new("%.60s is negative under a heading that says %s, so its side is unclear; "
                         "remove the signs, or that part of the heading",
                         text, heading == COMPASS_SOUTH ? "south" : "west");
    }
    angle->degrees = 0 - angle->degrees;
    return NULL;
}

static Error *read_axis(Pool *pool, AxisColumns columns, NodeField axis, const Cells *cells,
                        Node *node) {
    const char *text = row_cell(cells, columns.first);
    if (value_is_absent(text)) {
        return NULL;
    }
    for (uint32_t i = 1; i < columns.count; i++) {
        const char *part = row_cell(cells, columns.first + i);
        if (*part) {
            text = pool_format(pool, "%s %s", text, part);
        } else if (is_digit(*row_cell(cells, columns.first + i + 1)) && i + 1 < columns.count) {
            text = pool_format(pool, "%s 0", text);
        }
    }
    Angle angle;
    TRY(angle_read(text, axis, &angle));
    TRY(apply_heading(&angle, columns.compass, text));
    return set_degrees(node, axis, angle.degrees, text);
}

static Error *read_both(const PositionColumns *columns, const char *text, Node *node) {
    if (value_is_absent(text)) {
        return NULL;
    }
    AnglePair pair;
    if (!angle_pair_parse(text, &pair)) {
        return error_new(
            "'%.60s' is not a latitude and a longitude; write them as in \"41.88, -87.63\"", text);
    }
    const bool longitude_first =
        pair.order_stated ? pair.longitude_first : columns->longitude_first;
    const Angle latitude = longitude_first ? pair.second : pair.first;
    const Angle longitude = longitude_first ? pair.first : pair.second;
    TRY(angle_check_axis(longitude, NODE_LONGITUDE, text));
    TRY(set_degrees(node, NODE_LATITUDE, latitude.degrees, text));
    return set_degrees(node, NODE_LONGITUDE, longitude.degrees, text);
}

Error *position_read(const Draft *draft, const PositionColumns *columns, const Cells *cells,
                     Node *node) {
    const Place latitude = cell_place(cells, columns->latitude.first);
    const Place longitude = cell_place(cells, columns->longitude.first);
    if (columns->kind == POSITION_IN_ONE_CELL) {
        return draft_at(draft, latitude,
                        read_both(columns, row_cell(cells, columns->latitude.first), node));
    }
    if (columns->kind == POSITION_APART) {
        TRY(draft_at(draft, latitude,
                     read_axis(draft->pool, columns->latitude, NODE_LATITUDE, cells, node)));
        TRY(draft_at(draft, longitude,
                     read_axis(draft->pool, columns->longitude, NODE_LONGITUDE, cells, node)));
    }
    return NULL;
}
