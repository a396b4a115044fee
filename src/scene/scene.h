/* A scene as the layers above read it. */
#ifndef STIR_SCENE_SCENE_H
#define STIR_SCENE_SCENE_H

#include "base/string_list.h"
#include "geometry/bounds/cells.h"
#include "geometry/shape/shape.h"
#include "scene/domain.h"
#include "scene/path.h"

typedef struct {
    stir_shape shape;
    char *name;    /* or NULL */
    bool attached; /* its shape is still the whole, as it was given; see fixed.h */
    /* With a path these four are those at its start. */
    cplx velocity, acceleration;
    double angular_velocity, angular_acceleration;
    cplx pivot;
    double circulation; /* 0 with the Kutta condition, until a solve finds it */
    bool has_kutta, has_trailing_edge;
    cplx trailing_edge; /* a point near it */
    stir_legs path;
} stir_body;

void stir_body_move_as(stir_body *body, const stir_pose *pose);
/* Gives it the motion at the start of its path, if it has one. */
void stir_body_follow_path(stir_body *body);

typedef struct {
    cplx position;
    double circulation;
    stir_drive drive;
} stir_vortex;

/* A sink has a negative flux. */
typedef struct {
    cplx position;
    double flux;
    stir_drive drive;
} stir_source;

/* What a reader has to tell about a scene. A copy of the scene does not keep it. */
typedef struct {
    stir_strings files; /* the paths of its outlines */
    stir_strings notes; /* for the user, on what was left out of them */
} stir_scene_origin;

/* What each part of an unfolded scene is a copy of; see unfolded.h. */
typedef struct {
    stir_periods periods; /* none unless the scene is unfolded */
    stir_copy_list bodies, vortices, sources;
} stir_scene_copies;

struct stir_scene {
    stir_body *bodies;
    int64_t body_count, body_capacity;
    stir_vortex *vortices;
    int64_t vortex_count, vortex_capacity;
    stir_source *sources;
    int64_t source_count, source_capacity;
    double density;
    stir_domain domain;
    bool has_vessel;
    stir_shape vessel;
    cplx stream;
    stir_scene_origin origin;
    stir_scene_copies copies;
};

/* stir_scene_add_body without a copy: on success the shape is left all zeros. */
stir_status stir_scene_take_body(stir_scene *scene, stir_shape *shape, const char *name, stir_error *error);

/* Refuses a NULL scene, and a number that is not a body's. */
stir_status stir_scene_check_body(const stir_scene *scene, int64_t body, stir_error *error);

stir_status stir_scene_copy(const stir_scene *scene, stir_scene **copy);

/* A vortex or a source, with w = charge log(z - position). The vortices are numbered first. */
typedef struct {
    cplx position, charge;
    bool is_free; /* if so it moves with the fluid, and otherwise at the velocity */
    cplx velocity;
} stir_singularity;

static inline int64_t stir_singularity_count(const stir_scene *scene) {
    return scene->vortex_count + scene->source_count;
}

static inline stir_singularity stir_singularity_at(const stir_scene *scene, int64_t k) {
    if (k < scene->vortex_count) {
        const stir_vortex *vortex = &scene->vortices[k];
        return (stir_singularity){vortex->position, complex_of(0, -vortex->circulation / (2 * STIR_PI)),
                                  !vortex->drive.held, vortex->drive.velocity};
    }
    const stir_source *source = &scene->sources[k - scene->vortex_count];
    return (stir_singularity){source->position, source->flux / (2 * STIR_PI), false, source->drive.velocity};
}

/* The bodies that have the Kutta condition. */
int64_t stir_kutta_count(const stir_scene *scene);

/* Whether any source or sink acts. */
bool stir_has_flux(const stir_scene *scene);

/* Around the vessel, bodies, vortices and sources; a unit box, above any wall, for a scene with none. */
stir_box stir_scene_bounds(const stir_scene *scene);

/* A tree of strips with an item for each body; NULL when memory runs out. */
stir_box_tree *stir_scene_body_tree(const stir_scene *scene);

/* How messages name a boundary: body 3 ("rod"), body 3, a copy of body 3, or the vessel. */
typedef struct {
    char text[144];
} stir_label;
stir_label stir_scene_label(const stir_scene *scene, int64_t body);
/* The same, but a copy goes by the name of what it copies. */
stir_label stir_label_of_original(const stir_scene *scene, int64_t body);

#endif
