#include "io/output/json_writer.h"

#include "base/memory.h"
#include "base/status.h"
#include "io/text/decimal.h"
#include "scene/scene.h"

#include <inttypes.h>

static void put(FILE *file, const char *text) {
    (void)fputs(text, file);
}

static void put_number(FILE *file, const char *before, double value) {
    char text[STIR_DECIMAL_CAPACITY];
    *stir_format_decimal(value, text) = '\0';
    put(file, before);
    put(file, isfinite(value) ? text : "null");
}

static void put_list(FILE *file, const char *before, int64_t count, const double *values) {
    put(file, before);
    put(file, "[");
    for (int64_t i = 0; i < count; i++)
        put_number(file, i > 0 ? ", " : "", values[i]);
    put(file, "]");
}

static void put_point(FILE *file, const char *before, cplx z) {
    put_list(file, before, 2, (double[]){creal(z), cimag(z)});
}

static void put_string(FILE *file, const char *text) {
    put(file, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < ' ' || *at == 0x7F)
            (void)fprintf(file, "\\u%04x", *at);
        else
            (void)fprintf(file, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
    }
    put(file, "\"");
}

static bool takes_lines(const stir_json_writer *writer) {
    return writer->is_list || writer->depth == 0;
}

static void put_key(stir_json_writer *writer, const char *key) {
    if (takes_lines(writer))
        (void)fprintf(writer->file, "%s\n%*s", writer->has_keys ? "," : "", 2 * writer->depth + 2, "");
    else if (writer->has_keys)
        put(writer->file, ", ");
    writer->has_keys = true;
    if (!key)
        return;
    put_string(writer->file, key);
    put(writer->file, ": ");
}

stir_json_writer stir_json_begin(FILE *file) {
    put(file, "{");
    return (stir_json_writer){.file = file};
}

void stir_json_end(stir_json_writer *writer) {
    if (takes_lines(writer) && (writer->has_keys || writer->depth == 0))
        (void)fprintf(writer->file, "\n%*s", 2 * writer->depth, "");
    put(writer->file, writer->is_list ? "]" : writer->depth > 0 ? "}" : "}\n");
}

static stir_json_writer open_within(stir_json_writer *writer, const char *key, bool is_list) {
    put_key(writer, key);
    put(writer->file, is_list ? "[" : "{");
    return (stir_json_writer){.file = writer->file, .is_list = is_list, .depth = writer->depth + 1};
}

stir_json_writer stir_json_open_list(stir_json_writer *writer, const char *key) {
    return open_within(writer, key, true);
}

stir_json_writer stir_json_open_object(stir_json_writer *writer, const char *key) {
    return open_within(writer, key, false);
}

void stir_json_count(stir_json_writer *writer, const char *key, int64_t count) {
    put_key(writer, key);
    (void)fprintf(writer->file, "%" PRId64, count);
}

void stir_json_counts(stir_json_writer *writer, const char *key, int64_t count, const int64_t *values) {
    put_key(writer, key);
    put(writer->file, "[");
    for (int64_t i = 0; i < count; i++)
        (void)fprintf(writer->file, "%s%" PRId64, i > 0 ? ", " : "", values[i]);
    put(writer->file, "]");
}

void stir_json_number(stir_json_writer *writer, const char *key, double value) {
    put_key(writer, key);
    put_number(writer->file, "", value);
}

void stir_json_list(stir_json_writer *writer, const char *key, int64_t count, const double *values) {
    put_key(writer, key);
    put_list(writer->file, "", count, values);
}

void stir_json_matrix(stir_json_writer *writer, const char *key, int64_t rows, int64_t columns,
                      const double *values) {
    stir_json_writer list = stir_json_open_list(writer, key);
    for (int64_t i = 0; i < rows; i++)
        stir_json_list(&list, NULL, columns, values + i * columns);
    stir_json_end(&list);
}

static bool is_polygon(const stir_shape *shape) {
    for (int64_t i = 0; i < shape->piece_count; i++)
        if (shape->pieces[i].degree > 1)
            return false;
    return true;
}

static void put_polygon(FILE *file, const stir_shape *shape) {
    put(file, "\"shape\": \"polygon\", \"vertices\": [");
    for (int64_t i = 0; i < shape->piece_count; i++)
        put_point(file, i > 0 ? ", " : "", shape->pieces[i].start);
    put(file, "]");
}

static stir_status put_outline(FILE *file, const stir_scene *scene, int64_t body) {
    const int64_t count = stir_scene_outline(scene, body, 0, NULL);
    stir_complex *points = STIR_NEW(stir_complex, count);
    if (!points)
        return STIR_NO_MEMORY;
    stir_scene_outline(scene, body, count, points);
    put(file, "\"shape\": \"outline\", \"points\": [");
    for (int64_t i = 0; i < count; i++)
        put_point(file, i > 0 ? ", " : "", from_public(points[i]));
    put(file, "]");
    free(points);
    return STIR_OK;
}

static stir_status put_shape(FILE *file, const stir_scene *scene, int64_t body) {
    const stir_shape *shape = &scene->bodies[body].shape;
    if (shape->kind == STIR_SEGMENT) {
        put_point(file, "\"shape\": \"slit\", \"from\": ", shape->from);
        put_point(file, ", \"to\": ", shape->to);
    } else if (shape->kind == STIR_ELLIPSE) {
        put_point(file, "\"shape\": \"ellipse\", \"center\": ", shape->center);
        put_list(file, ", \"semi_axes\": ", 2, (double[]){shape->a, shape->b});
        put_number(file, ", \"angle_deg\": ", carg(shape->axis) / STIR_PI * 180);
    } else if (is_polygon(shape)) {
        put_polygon(file, shape);
    } else {
        return put_outline(file, scene, body);
    }
    return STIR_OK;
}

stir_status stir_json_bodies(stir_json_writer *writer, const char *key, const stir_scene *scene) {
    put_key(writer, key);
    put(writer->file, "[");
    for (int64_t body = 0; body < scene->body_count; body++) {
        put(writer->file, body > 0 ? ",\n    {" : "\n    {");
        if (scene->bodies[body].name) {
            put(writer->file, "\"name\": ");
            put_string(writer->file, scene->bodies[body].name);
            put(writer->file, ", ");
        }
        STIR_TRY(put_shape(writer->file, scene, body));
        put(writer->file, "}");
    }
    put(writer->file, scene->body_count > 0 ? "\n  ]" : "]");
    return STIR_OK;
}
