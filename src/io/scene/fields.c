#include "io/scene/fields.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/text/suggest.h"
#include "io/text/text.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Words that people reach for, and the key that they mean. */
static const char *const SYNONYMS[][2] = {
    {"type", "shape"},
    {"kind", "shape"},
    {"position", "center"},
    {"center", "position"},
    {"center", "offset"},
    {"position", "offset"},
    {"r", "radius"},
    {"points", "vertices"},
    {"vertices", "points"},
    {"start", "from"},
    {"end", "to"},
    {"omega", "angular_velocity"},
    {"spin", "angular_velocity"},
    {"gamma", "circulation"},
    {"strength", "circulation"},
    {"speed", "velocity"},
    {"stirrers", "bodies"},
    {"body", "bodies"},
    {"vortex", "vortices"},
    {"strength", "flux"},
    {"sinks", "sources"},
    {"rho", "density"},
    {"time", "duration"},
    {"rotation", "angle_deg"},
};

static const char *kind_of(const stir_json *value) {
    static const char *const KINDS[] = {
        [STIR_JSON_NULL] = "null",          [STIR_JSON_BOOLEAN] = "true or false",
        [STIR_JSON_NUMBER] = "a number",    [STIR_JSON_TEXT] = "text in quotes",
        [STIR_JSON_LIST] = "a list in [ ]", [STIR_JSON_OBJECT] = "an object in { }"};
    return KINDS[value->kind];
}

static const char *find_key(const char *const *keys, const char *key) {
    for (; keys && *keys; keys++)
        if (strcmp(*keys, key) == 0)
            return *keys;
    return NULL;
}

const char *stir_guess_key(const char *key, const char *const *keys, const char *const *more) {
    const char *const *const lists[] = {keys, more};
    stir_suggestion suggestion = {.word = key};
    for (int list = 0; list < 2; list++) {
        for (size_t i = 0; i < sizeof SYNONYMS / sizeof *SYNONYMS; i++)
            if (strcmp(SYNONYMS[i][0], key) == 0 && find_key(lists[list], SYNONYMS[i][1]))
                return SYNONYMS[i][1];
        for (const char *const *known = lists[list]; known && *known; known++)
            stir_suggestion_offer(&suggestion, *known);
    }
    return suggestion.best;
}

static stir_status refuse_key(const char *key, const char *const *const lists[2], stir_error *error) {
    const stir_excerpt shown = stir_excerpt_of_string(key);
    const char *guess = stir_guess_key(key, lists[0], lists[1]);
    if (guess)
        return STIR_REFUSE(error, "unknown key \"%s\": did you mean \"%s\"?", shown.text, guess);
    char names[sizeof error->message] = "", *end = names;
    for (int list = 0; list < 2; list++)
        for (const char *const *known = lists[list]; known && *known; known++)
            end = stpcpy(stpcpy(end, end == names ? "" : ", "), *known);
    return STIR_REFUSE(error, "unknown key \"%s\": the keys here are %s", shown.text, names);
}

stir_status stir_field_keys(stir_fields *fields, const stir_json *object, const char *const *known,
                            const char *const *more) {
    if (!stir_json_is(object, STIR_JSON_OBJECT))
        return STIR_REFUSE_VALUE(fields, object, "expected an object in { }, not %s", kind_of(object));
    const char *key;
    for (int64_t i = 0; (key = stir_json_key(object, i)); i++) {
        if (!find_key(known, key) && !find_key(more, key))
            return stir_blame(fields, stir_json_get(object, key),
                              refuse_key(key, (const char *const *const[]){known, more}, fields->error));
    }
    return STIR_OK;
}

stir_status stir_field_require(stir_fields *fields, const stir_json *object, const char *const *keys,
                               int count) {
    for (int i = 0; i < count; i++)
        if (!stir_json_get(object, keys[i]))
            return STIR_REFUSE_VALUE(fields, object, "\"%s\" is missing", keys[i]);
    return STIR_OK;
}

static stir_status refuse_kind(stir_fields *fields, const char *key, const char *wanted,
                               const stir_json *value) {
    return STIR_REFUSE_VALUE(fields, value, "\"%s\" must be %s, not %s", key, wanted, kind_of(value));
}

static stir_status take_number(stir_fields *fields, const stir_json *value, const char *key, double *number) {
    *number = value->number;
    if (fabs(*number) > STIR_MAX_MAGNITUDE)
        return STIR_REFUSE_VALUE(fields, value, "\"%s\" holds %g, which is larger than the limit of %g", key,
                                 *number, STIR_MAX_MAGNITUDE);
    return STIR_OK;
}

stir_status stir_field_number(stir_fields *fields, const stir_json *object, const char *key, double *number) {
    const stir_json *value = stir_json_get(object, key);
    if (!value)
        return STIR_OK;
    return stir_json_is(value, STIR_JSON_NUMBER) ? take_number(fields, value, key, number)
                                                 : refuse_kind(fields, key, "a number", value);
}

stir_status stir_field_flag(stir_fields *fields, const stir_json *object, const char *key, bool *flag) {
    const stir_json *value = stir_json_get(object, key);
    if (value && !stir_json_is(value, STIR_JSON_BOOLEAN))
        return refuse_kind(fields, key, "true or false", value);
    if (value)
        *flag = value->truth;
    return STIR_OK;
}

stir_status stir_field_angle(stir_fields *fields, const stir_json *object, const char *key, double *angle) {
    double degrees = NAN;
    STIR_TRY(stir_field_number(fields, object, key, &degrees));
    if (!isnan(degrees))
        *angle = degrees / 180 * STIR_PI;
    return STIR_OK;
}

static bool is_pair(const stir_json *value) {
    const stir_json *first = stir_json_item(value, 0), *second = stir_json_item(value, 1);
    return stir_json_length(value) == 2 && stir_json_is(first, STIR_JSON_NUMBER) &&
           stir_json_is(second, STIR_JSON_NUMBER);
}

/* The two pairs named here are not points. */
static bool is_real_point(const stir_fields *fields, const stir_json *value, const char *key) {
    return fields->host && stir_json_is(value, STIR_JSON_NUMBER) && strcmp(key, "semi_axes") != 0 &&
           strcmp(key, "y") != 0;
}

static stir_status take_pair(stir_fields *fields, const stir_json *value, const char *key,
                             stir_complex *pair) {
    if (is_real_point(fields, value, key)) {
        pair->im = 0;
        return take_number(fields, value, key, &pair->re);
    }
    STIR_TRY(take_number(fields, stir_json_item(value, 0), key, &pair->re));
    return take_number(fields, stir_json_item(value, 1), key, &pair->im);
}

stir_status stir_field_pair(stir_fields *fields, const stir_json *object, const char *key,
                            stir_complex *pair) {
    const stir_json *value = stir_json_get(object, key);
    if (!value)
        return STIR_OK;
    if (!is_pair(value) && !is_real_point(fields, value, key))
        return STIR_REFUSE_VALUE(fields, value, "\"%s\" must be a list of two numbers, such as [1, 0.5]",
                                 key);
    return take_pair(fields, value, key, pair);
}

stir_status stir_field_text(stir_fields *fields, const stir_json *object, const char *key,
                            const char **text) {
    const stir_json *value = stir_json_get(object, key);
    if (value && !stir_json_is(value, STIR_JSON_TEXT))
        return refuse_kind(fields, key, "text in quotes", value);
    if (value)
        *text = stir_json_text(value);
    return STIR_OK;
}

stir_status stir_field_list(stir_fields *fields, const stir_json *object, const char *key, int64_t limit,
                            const stir_json **list) {
    const stir_json *value = stir_json_get(object, key);
    if (value && !stir_json_is(value, STIR_JSON_LIST))
        return refuse_kind(fields, key, "a list in [ ]", value);
    if (stir_json_length(value) > limit)
        return STIR_REFUSE_VALUE(fields, value,
                                 "\"%s\" has %" PRId64 " entries, more than the limit of %" PRId64, key,
                                 stir_json_length(value), limit);
    if (value)
        *list = value;
    return STIR_OK;
}

stir_status stir_field_numbers(stir_fields *fields, const stir_json *object, const char *key, int64_t *count,
                               double **numbers) {
    const stir_json *list = NULL;
    STIR_TRY(stir_field_list(fields, object, key, STIR_MAX_SHAPE_POINTS, &list));
    *count = stir_json_length(list);
    *numbers = STIR_NEW(double, *count);
    if (!*numbers)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < *count; i++) {
        const stir_json *value = stir_json_item(list, i);
        if (!stir_json_is(value, STIR_JSON_NUMBER))
            return STIR_REFUSE_VALUE(fields, value, "entry %" PRId64 " of \"%s\" must be a number, not %s", i,
                                     key, kind_of(value));
        STIR_TRY(take_number(fields, value, key, *numbers + i));
    }
    return STIR_OK;
}

stir_status stir_field_pairs(stir_fields *fields, const stir_json *object, const char *key, int64_t *count,
                             stir_complex **pairs) {
    const stir_json *list = NULL;
    STIR_TRY(stir_field_list(fields, object, key, STIR_MAX_SHAPE_POINTS, &list));
    *count = stir_json_length(list);
    *pairs = STIR_NEW(stir_complex, *count);
    if (!*pairs)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < *count; i++) {
        const stir_json *value = stir_json_item(list, i);
        if (!is_pair(value) && !is_real_point(fields, value, key))
            return STIR_REFUSE_VALUE(
                fields, value, "entry %" PRId64 " of \"%s\" must be a list of two numbers, such as [1, 0.5]",
                i, key);
        STIR_TRY(take_pair(fields, value, key, *pairs + i));
    }
    return STIR_OK;
}
