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
    {"time", "duration"},
    {"rotation", "angle_deg"},
};

static const char *kind_of(const json_t *value) {
    return json_is_object(value)   ? "an object in { }"
           : json_is_array(value)  ? "a list in [ ]"
           : json_is_string(value) ? "text in quotes"
           : json_is_number(value) ? "a number"
           : json_is_null(value)   ? "null"
                                   : "true or false";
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

stir_status stir_field_keys(stir_fields *fields, json_t *object, const char *const *known,
                            const char *const *more) {
    if (!json_is_object(object))
        return STIR_REFUSE_VALUE(fields, object, "expected an object in { }, not %s", kind_of(object));
    for (void *member = json_object_iter(object); member; member = json_object_iter_next(object, member)) {
        const char *key = json_object_iter_key(member);
        if (!find_key(known, key) && !find_key(more, key))
            return stir_blame(fields, json_object_iter_value(member),
                              refuse_key(key, (const char *const *const[]){known, more}, fields->error));
    }
    return STIR_OK;
}

stir_status stir_field_require(stir_fields *fields, const json_t *object, const char *const *keys,
                               int count) {
    for (int i = 0; i < count; i++)
        if (!json_object_get(object, keys[i]))
            return STIR_REFUSE_VALUE(fields, object, "\"%s\" is missing", keys[i]);
    return STIR_OK;
}

static stir_status refuse_kind(stir_fields *fields, const char *key, const char *wanted,
                               const json_t *value) {
    return STIR_REFUSE_VALUE(fields, value, "\"%s\" must be %s, not %s", key, wanted, kind_of(value));
}

static stir_status take_number(stir_fields *fields, const json_t *value, const char *key, double *number) {
    *number = json_number_value(value);
    if (fabs(*number) > STIR_MAX_MAGNITUDE)
        return STIR_REFUSE_VALUE(fields, value, "\"%s\" holds %g, which is larger than the limit of %g", key,
                                 *number, STIR_MAX_MAGNITUDE);
    return STIR_OK;
}

stir_status stir_field_number(stir_fields *fields, const json_t *object, const char *key, double *number) {
    const json_t *value = json_object_get(object, key);
    if (!value)
        return STIR_OK;
    return json_is_number(value) ? take_number(fields, value, key, number)
                                 : refuse_kind(fields, key, "a number", value);
}

stir_status stir_field_angle(stir_fields *fields, const json_t *object, const char *key, double *angle) {
    double degrees = NAN;
    STIR_TRY(stir_field_number(fields, object, key, &degrees));
    if (!isnan(degrees))
        *angle = degrees / 180 * STIR_PI;
    return STIR_OK;
}

static bool is_pair(const json_t *value) {
    const json_t *first = json_array_get(value, 0), *second = json_array_get(value, 1);
    return json_array_size(value) == 2 && json_is_number(first) && json_is_number(second);
}

static stir_status take_pair(stir_fields *fields, const json_t *value, const char *key, stir_complex *pair) {
    STIR_TRY(take_number(fields, json_array_get(value, 0), key, &pair->re));
    return take_number(fields, json_array_get(value, 1), key, &pair->im);
}

stir_status stir_field_pair(stir_fields *fields, const json_t *object, const char *key, stir_complex *pair) {
    const json_t *value = json_object_get(object, key);
    if (!value)
        return STIR_OK;
    if (!is_pair(value))
        return STIR_REFUSE_VALUE(fields, value, "\"%s\" must be a list of two numbers, such as [1, 0.5]",
                                 key);
    return take_pair(fields, value, key, pair);
}

stir_status stir_field_text(stir_fields *fields, const json_t *object, const char *key, const char **text) {
    const json_t *value = json_object_get(object, key);
    if (value && !json_is_string(value))
        return refuse_kind(fields, key, "text in quotes", value);
    if (value)
        *text = json_string_value(value);
    return STIR_OK;
}

stir_status stir_field_list(stir_fields *fields, const json_t *object, const char *key, int64_t limit,
                            json_t **list) {
    json_t *value = json_object_get(object, key);
    if (value && !json_is_array(value))
        return refuse_kind(fields, key, "a list in [ ]", value);
    if ((int64_t)json_array_size(value) > limit)
        return STIR_REFUSE_VALUE(fields, value, "\"%s\" has %zu entries, more than the limit of %" PRId64,
                                 key, json_array_size(value), limit);
    if (value)
        *list = value;
    return STIR_OK;
}

stir_status stir_field_pairs(stir_fields *fields, const json_t *object, const char *key, int64_t *count,
                             stir_complex **pairs) {
    json_t *list = NULL;
    STIR_TRY(stir_field_list(fields, object, key, STIR_MAX_SHAPE_POINTS, &list));
    *count = (int64_t)json_array_size(list);
    *pairs = STIR_NEW(stir_complex, *count);
    if (!*pairs)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < *count; i++) {
        const json_t *value = json_array_get(list, (size_t)i);
        if (!is_pair(value))
            return STIR_REFUSE_VALUE(
                fields, value, "entry %" PRId64 " of \"%s\" must be a list of two numbers, such as [1, 0.5]",
                i, key);
        STIR_TRY(take_pair(fields, value, key, *pairs + i));
    }
    return STIR_OK;
}
