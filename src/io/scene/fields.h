/* Typed values out of a scene's JSON. A refusal remembers the value at fault, so that its line can be given.
 */
#ifndef STIR_IO_SCENE_FIELDS_H
#define STIR_IO_SCENE_FIELDS_H

#include "base/status.h"
#include "io/scene/host.h"
#include "io/text/json.h"

typedef struct {
    stir_error *error;
    const stir_json *culprit;    /* the innermost value blamed so far */
    const stir_scene_host *host; /* or NULL */
} stir_fields;

/* Blames the value for any failure that nothing inside it was blamed for, and passes the status on. */
static inline stir_status stir_blame(stir_fields *fields, const stir_json *value, stir_status status) {
    if (status != STIR_OK && !fields->culprit)
        fields->culprit = value;
    return status;
}

#define STIR_REFUSE_VALUE(fields, value, ...)                                                                \
    stir_blame(fields, value, STIR_REFUSE((fields)->error, __VA_ARGS__))

/* Refuses anything but an object with known keys. Lists of keys end with NULL; more may itself be NULL. */
stir_status stir_field_keys(stir_fields *fields, const stir_json *object, const char *const *known,
                            const char *const *more);
/* The one that an unknown key was probably meant to be, or NULL. */
const char *stir_guess_key(const char *key, const char *const *keys, const char *const *more);
/* Refuses an object that lacks any of the first count keys. */
stir_status stir_field_require(stir_fields *fields, const stir_json *object, const char *const *keys,
                               int count);

/* Each of these leaves its output alone if the object lacks the key. */
stir_status stir_field_number(stir_fields *fields, const stir_json *object, const char *key, double *number);
stir_status stir_field_flag(stir_fields *fields, const stir_json *object, const char *key, bool *flag);
/* Degrees in the file, radians here. */
stir_status stir_field_angle(stir_fields *fields, const stir_json *object, const char *key, double *angle);
stir_status stir_field_pair(stir_fields *fields, const stir_json *object, const char *key,
                            stir_complex *pair);
stir_status stir_field_text(stir_fields *fields, const stir_json *object, const char *key, const char **text);
stir_status stir_field_list(stir_fields *fields, const stir_json *object, const char *key, int64_t limit,
                            const stir_json **list);
/* The caller frees the array, whatever the status. */
stir_status stir_field_numbers(stir_fields *fields, const stir_json *object, const char *key, int64_t *count,
                               double **numbers);
stir_status stir_field_pairs(stir_fields *fields, const stir_json *object, const char *key, int64_t *count,
                             stir_complex **pairs);

#endif
