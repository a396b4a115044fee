/* The domain: the part of the plane that bodies and any vessel stand in, and the images that stand for its
 * edges. A wall mirrors everything. A period copies everything, and so do two walls H apart, by 2iH. */
#ifndef STIR_SCENE_DOMAIN_H
#define STIR_SCENE_DOMAIN_H

#include "base/periods.h"
#include "geometry/bounds/box.h"

/* A level line. */
typedef struct {
    double y;
    double up; /* 1 if the fluid lies above it, and -1 if below */
} stir_wall;

/* All zeros is the open plane. */
typedef struct {
    int wall_count;
    stir_wall walls[2];   /* the floor, and any ceiling */
    stir_periods periods; /* by which the bodies and the fluid repeat */
} stir_domain;

static inline stir_domain stir_half_plane(double y) {
    return (stir_domain){.wall_count = 1, .walls = {{y, 1}}};
}

stir_domain stir_domain_moved(const stir_domain *domain, cplx shift);

/* For messages, where there are walls. */
static inline const char *stir_walls_noun(const stir_domain *domain) {
    return domain->wall_count > 1 ? "channel" : "wall";
}

/* Whether images come mirrored too, in the floor. */
static inline bool stir_domain_mirrors(const stir_domain *domain) {
    return domain->wall_count > 0;
}

/* The foot of z on the floor, or z if there is none. Mirroring about such an origin is conjugation. */
static inline cplx stir_domain_origin(const stir_domain *domain, cplx z) {
    return stir_domain_mirrors(domain) ? complex_of(creal(z), domain->walls[0].y) : z;
}

/* Heights are negative beyond the wall, and a box's is that of its nearest side. */
static inline double stir_wall_height(stir_wall wall, cplx z) {
    return wall.up * (cimag(z) - wall.y);
}

static inline double stir_wall_gap(stir_wall wall, stir_box box) {
    return wall.up > 0 ? box.y0 - wall.y : wall.y - box.y1;
}

static inline cplx stir_wall_mirror(stir_wall wall, cplx z) {
    return complex_of(creal(z), 2 * wall.y - cimag(z));
}

/* The least over the walls; infinite without any. */
double stir_domain_height(const stir_domain *domain, cplx z);
double stir_domain_gap(const stir_domain *domain, stir_box box);

/* Whether z is within the walls, or on one but for rounding. */
bool stir_domain_holds(const stir_domain *domain, cplx z);

/* The copy of z in the cell about center. */
static inline cplx stir_domain_wrap(const stir_domain *domain, cplx center, cplx z) {
    return z - stir_nearest_shift(&domain->periods, z - center);
}

/* The shifts under which a flow repeats when it is continued through the walls. */
stir_periods stir_image_periods(const stir_domain *domain);

/* The map z -> z + shift, or conj(z) + shift if mirrored. A mirrored vortex turns the other way. */
typedef struct {
    bool mirrored;
    cplx shift;
} stir_image;

static inline cplx stir_image_of(stir_image image, cplx z) {
    return (image.mirrored ? conj(z) : z) + image.shift;
}

/* The point whose image is z. */
static inline cplx stir_image_source(stir_image image, cplx z) {
    return image.mirrored ? conj(z - image.shift) : z - image.shift;
}

static inline bool stir_is_original(stir_image image) {
    return !image.mirrored && image.shift == 0;
}

/* for (stir_images i = stir_images_near(...); stir_next_image(&i);) has each in i.image. */
typedef struct {
    stir_image image;
    stir_shifts shifts, mirrored_shifts;
    bool mirrors;
    double floor;
} stir_images;

/* The images of the box source that meet the box region, in a fixed order and the original among them. */
stir_images stir_images_near(const stir_domain *domain, stir_box source, stir_box region);
/* Only those that are really there: the copies by the periods, and none beyond a wall. */
stir_images stir_copies_near(const stir_domain *domain, stir_box source, stir_box region);
bool stir_next_image(stir_images *images);

#endif
