/* A name is split into words, a unit is taken off its end, and the rest is run together and looked
 * up among synonyms. "linkLength_in_km" has the words link, length, in and km, so its unit is km
 * and its base "linklength", a synonym of length. */
#include "formats/draft/columns.h"

#include "base/text.h"

#include <ctype.h>
#include <utf8proc.h>

enum { FIRST_NON_ASCII = 0x80, MAX_CHARACTER_BYTES = 4 };
static const double BPS_PER_MBPS = 1e6;

/* The character at `*at`, which moves past it. An invalid byte counts as a space. */
static utf8proc_int32_t take_character(const char **at) {
    utf8proc_int32_t character = (unsigned char)**at;
    utf8proc_ssize_t size = 1;
    if (character >= FIRST_NON_ASCII) {
        size = utf8proc_iterate((const utf8proc_uint8_t *)*at, -1, &character);
    }
    *at += size > 0 ? size : 1;
    return size > 0 ? character : ' ';
}

static bool is_word_character(utf8proc_int32_t character) {
    if (character < FIRST_NON_ASCII) {
        return is_letter((char)character) || is_digit((char)character);
    }
    const utf8proc_category_t category = utf8proc_category(character);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

static size_t write_lower_case(utf8proc_int32_t character, char *out) {
    if (character < FIRST_NON_ASCII) {
        *out = (char)tolower(character);
        return 1;
    }
    return (size_t)utf8proc_encode_char(utf8proc_tolower(character), (utf8proc_uint8_t *)out);
}

Words split_words(const char *text) {
    Words words = {0};
    size_t length = 0;
    for (const char *at = text; *at;) {
        const char *start = at;
        const utf8proc_int32_t character = take_character(&at);
        if (!is_word_character(character)) {
            length = 0;
            continue;
        }
        if (length > 0 && isupper((unsigned char)*start) && islower((unsigned char)start[-1])) {
            length = 0;
        }
        if (length == 0) {
            if (words.count == MAX_WORDS) {
                break;
            }
            words.count++;
        }
        if (length + MAX_CHARACTER_BYTES < WORD_SIZE) {
            length += write_lower_case(character, words.word[words.count - 1] + length);
        }
    }
    return words;
}

/* As word_in, for a word in lower case; quicker on long lists. */
static bool is_listed(const char *word, const char *choices) {
    const size_t length = strlen(word);
    for (const char *at = strstr(choices, word); at && length > 0; at = strstr(at + 1, word)) {
        if ((at == choices || at[-1] == '|') && (at[length] == '|' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

static const char *last_word(const Words *words) {
    return words->count > 0 ? words->word[words->count - 1] : "";
}

/* Whether the words end as those of "load Mbit/s" do. "MB/s" counts bytes. */
static bool ends_in_bits_per_second(const Words *words, const char *text) {
    if (words->count <= 2 || strstr(text, "B/s")) {
        return false;
    }
    return same_text(last_word(words), "s") &&
           word_in(words->word[words->count - 2], "bit|kbit|mbit|gbit|tbit|kb|mb|gb|tb");
}

/* Only its case tells "MBps" from "Mbps". */
static bool counts_bytes(const char *text) {
    const char *bytes = strstr(text, "Bps");
    return bytes && bytes > text && strchr("kKMGT", bytes[-1]);
}

typedef struct {
    char base[MAX_WORDS * WORD_SIZE];
    Unit unit;
    double mbps;
} Name;

/* Takes a unit, and an "in" before it, off the end of a name and runs the other words together. */
static Name name_of_words(const Words *words, const char *text) {
    Name name = {0};
    size_t count = words->count;
    const size_t unit_words = ends_in_bits_per_second(words, text) ? 2 : 1;
    const char *last = count > 0 ? words->word[count - unit_words] : "";
    const bool is_rate = strlen(last) > 1 && rate_unit_bps(last) > 0 && !counts_bytes(text);
    /* Alone, "s" is a link's source and "us" a country. */
    const bool ambiguous = count == 1 && word_in(last, "s|us");
    if (is_rate && count > 1) {
        name.mbps = rate_unit_bps(last) / BPS_PER_MBPS;
        count -= unit_words;
    } else if (unit_named(last) != UNIT_NONE && !ambiguous) {
        name.unit = unit_named(last);
        count--;
    }
    const bool had_unit = count < words->count;
    if (had_unit && count > 0 && word_in(words->word[count - 1], "in|en|em")) {
        count--;
    }
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length +=
            (size_t)snprintf(name.base + length, sizeof name.base - length, "%s", words->word[i]);
    }
    return name;
}

static Name parse_name(const char *text) {
    const Words words = split_words(text);
    return name_of_words(&words, text);
}

typedef struct {
    const char *synonyms;
    Role role;
    int field;
} Synonyms;

static Meaning look_up(const Name *name, const Synonyms *table, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_listed(name->base, table[i].synonyms)) {
            return (Meaning){.role = table[i].role,
                             .field = table[i].field,
                             .unit = name->unit,
                             .mbps = name->mbps};
        }
    }
    return (Meaning){.role = ROLE_NONE};
}

static Meaning link_name_meaning(const Name *name) {
    static const Synonyms table[] = {
        {"source|src|from|origin|start|u|a|i|s|n1|v1|node1|nodea|nodei|sourcenode|srcnode|fromnode|"
         "startnode|sourceid|srcid|fromid|site1|sitea|city1|citya|fromcity|endpoint1|endpointa|"
         "aend|level0|var1|sender|ingress",
         ROLE_SOURCE, 0},
        {"target|dst|dest|destination|tgt|to|end|sink|v|b|j|t|n2|v2|node2|nodeb|nodej|nodez|"
         "targetnode|dstnode|destnode|destinationnode|tonode|endnode|targetid|dstid|toid|site2|"
         "siteb|city2|cityb|tocity|endpoint2|endpointb|bend|zend|level1|var2|receiver|egress",
         ROLE_TARGET, 0},
        {"length|len|distance|dist|linklength|linkdistance", ROLE_LENGTH, 0},
        {"delay|latency|linkdelay|propagationdelay|propdelay|onewaydelay|rtt|ping|roundtrip|"
         "roundtriptime",
         ROLE_DELAY, 0},
        {"weight|w|value", ROLE_WEIGHT, 0},
        {"bandwidth|bw|capacity|linkspeedraw", ROLE_FIELD, LINK_BANDWIDTH},
        {"load", ROLE_FIELD, LINK_LOAD},
        {"cost|metric", ROLE_FIELD, LINK_COST},
        {"sourceport|srcport", ROLE_FIELD, LINK_SOURCE_PORT},
        {"targetport|dstport|destinationport", ROLE_FIELD, LINK_TARGET_PORT},
        {"parallellinks", ROLE_FIELD, LINK_PARALLEL},
        /* The same in other languages. */
        {"von|quelle|startknoten|vonknoten|de|depuis|origine|départ|depart|origen|desde|origem|da|"
         "partenza|sorgente|van|bron|fra|från|kilde|källa|mistä|lähde|od|skąd|źródło|zdroj|odkud|"
         "от|из|откуда|источник|начало|kaynak|nereden|başlangıç|起点|起點|源|源节点|始点|出発地|"
         "送信元|출발|출발지",
         ROLE_SOURCE, 0},
        {"nach|bis|ziel|zielknoten|nachknoten|à|vers|cible|arrivée|arrivee|destino|hasta|hacia|"
         "para|até|destinazione|arrivo|naar|doel|bestemming|til|till|mål|mihin|kohde|do|dokąd|cel|"
         "cíl|kam|до|куда|цель|назначение|конец|hedef|nereye|varış|bitiş|终点|終點|目标|目的|"
         "目的地|目标节点|終点|到着地|宛先|도착|도착지",
         ROLE_TARGET, 0},
        {"länge|laenge|entfernung|distanz|longueur|distancia|distância|comprimento|distanza|"
         "lunghezza|afstand|lengte|avstand|avstånd|lengde|længde|längd|etäisyys|pituus|odległość|"
         "długość|vzdálenost|délka|расстояние|длина|mesafe|uzaklık|uzunluk|距离|距離|长度|長度|"
         "長さ|거리|길이",
         ROLE_LENGTH, 0},
        {"latenz|verzögerung|verzoegerung|laufzeit|latence|délai|delai|latencia|retardo|latência|"
         "atraso|latenza|ritardo|vertraging|latentie|forsinkelse|fördröjning|latens|viive|"
         "opóźnienie|zpoždění|задержка|gecikme|延迟|延遲|时延|遅延|지연",
         ROLE_DELAY, 0},
        {"gewicht|wert|poids|valeur|peso|valor|valore|waarde|vekt|vikt|waga|вес|ağırlık|权重|重み",
         ROLE_WEIGHT, 0},
        {"bandbreite|kapazität|bandepassante|débit|capacité|anchodebanda|capacidad|larguradebanda|"
         "capacidade|larghezzadibanda|capacità|bandbreedte|capaciteit|båndbredde|bandbredd|"
         "kapasitet|kapacitet|przepustowość|пропускнаяспособность|bantgenişliği|kapasite|带宽|"
         "頻寬|帯域|帯域幅|대역폭",
         ROLE_FIELD, LINK_BANDWIDTH},
    };
    Meaning meaning = look_up(name, table, COUNT_OF(table));
    if (name->unit != UNIT_NONE) {
        const bool measures = meaning.role == ROLE_LENGTH || meaning.role == ROLE_DELAY ||
                              meaning.role == ROLE_WEIGHT || word_in(name->base, "|time|cost");
        const bool is_length = name->unit == UNIT_KM || name->unit == UNIT_MI;
        meaning = (Meaning){.role = ROLE_NONE};
        if (measures || is_length) {
            meaning = (Meaning){.role = unit_is_time(name->unit) ? ROLE_DELAY : ROLE_LENGTH,
                                .unit = name->unit};
        }
    } else if (name->mbps > 0 && word_in(name->base, "speed|rate|linkspeed")) {
        meaning = (Meaning){.role = ROLE_FIELD, .field = LINK_BANDWIDTH, .mbps = name->mbps};
    } else if (same_text(name->base, "linkspeedraw")) {
        meaning.mbps = 1 / BPS_PER_MBPS;
    }
    meaning.round_trip = word_in(name->base, "rtt|ping|roundtrip|roundtriptime");
    return meaning;
}

#define FORWARD_WORDS "forward|fwd|ab"
#define REVERSE_WORDS "reverse|reversed|rev|backward|back|bwd|ba"

/* Takes the word for a direction out of a name such as "bw_rev_gbps" or "reversecost". */
static bool take_direction(Words *words, bool *is_reverse) {
    for (size_t i = 0; i < words->count; i++) {
        char *word = words->word[i];
        *is_reverse = !is_listed(word, FORWARD_WORDS);
        if (is_listed(word, FORWARD_WORDS "|" REVERSE_WORDS)) {
            words->count--;
            memmove(word, words->word + i + 1, (words->count - i) * sizeof *words->word);
            return true;
        }
        const char *prefix = is_listed(word, "rcost") ? "r" : "reverse";
        if (starts_with(word, prefix)) {
            memmove(word, word + strlen(prefix), strlen(word + strlen(prefix)) + 1);
            return true;
        }
    }
    return false;
}

Meaning link_column_meaning(const char *text) {
    Words words = split_words(text);
    const Name whole = name_of_words(&words, text);
    bool is_reverse = false;
    if (take_direction(&words, &is_reverse)) {
        const Name rest = name_of_words(&words, text);
        Meaning meaning = link_name_meaning(&rest);
        if (meaning.role == ROLE_FIELD && meaning.field <= LINK_COST) {
            if (is_reverse) {
                meaning.field = (int)link_reverse_field((LinkField)meaning.field);
            }
            return meaning;
        }
    }
    return link_name_meaning(&whole);
}

Role link_end_named(const char *key) {
    const Role role = link_column_meaning(key).role;
    return role == ROLE_SOURCE || role == ROLE_TARGET ? role : ROLE_NONE;
}

Meaning node_column_meaning(const char *text) {
    static const Synonyms table[] = {
        {"id|nodeid|index", ROLE_ID, 0},
        {"name|label|node|nodename|city|site", ROLE_NAME, 0},
        {"domain", ROLE_DOMAIN, 0},
        {"latitude|lat|latitudedeg|latdeg", ROLE_FIELD, NODE_LATITUDE},
        {"longitude|lon|long|lng|longitudedeg|londeg", ROLE_FIELD, NODE_LONGITUDE},
        {"inferred", ROLE_FIELD, NODE_INFERRED},
        {"weight", ROLE_FIELD, NODE_WEIGHT},
        {"capacity", ROLE_FIELD, NODE_CAPACITY},
        {"load", ROLE_FIELD, NODE_LOAD},
        {"freeentries", ROLE_FIELD, NODE_FREE_ENTRIES},
        {"requests", ROLE_FIELD, NODE_REQUESTS},
        {"controllercapacity", ROLE_FIELD, NODE_CONTROLLER_CAPACITY},
        {"sitecost", ROLE_FIELD, NODE_SITE_COST},
    };
    const Name name = parse_name(text);
    if (name.unit != UNIT_NONE) {
        return (Meaning){.role = ROLE_NONE};
    }
    return look_up(&name, table, COUNT_OF(table));
}

bool text_has_word(const char *text, const char *choices) {
    const Words words = split_words(text);
    bool found = false;
    for (size_t i = 0; i < words.count; i++) {
        found |= is_listed(words.word[i], choices);
    }
    return found;
}

Role text_first_end(const char *text) {
    const Words words = split_words(text);
    for (size_t i = 0; i < words.count; i++) {
        if (is_listed(words.word[i],
                      "source|sources|src|from|origin|origins|sender|senders|ingress|von")) {
            return ROLE_SOURCE;
        }
        if (is_listed(words.word[i], "target|targets|dst|dest|destination|destinations|to|receiver|"
                                     "receivers|egress|nach")) {
            return ROLE_TARGET;
        }
    }
    return ROLE_NONE;
}

bool text_ends_in_word(const char *text, const char *choices) {
    const Words words = split_words(text);
    return is_listed(last_word(&words), choices);
}

const char *column_base_name(Pool *pool, const char *text) {
    const Name name = parse_name(text);
    return pool_string(pool, name.base);
}
