/* A mix as its own files see it. */
#ifndef STIR_MIX_RUN_H
#define STIR_MIX_RUN_H

#include "mix/dye.h"
#include "mix/line.h"
#include "mix/vortices.h"
#include "stirflow/mix.h"

typedef struct {
    int64_t count;
    stir_particle *particles;
} stir_cloud;

/* All that a slab changes. It is built afresh, so that a failure leaves the run where it was. */
typedef struct {
    stir_cloud tracers, dye;
    stir_line line;
    double index;
} stir_load;

void stir_load_clear(stir_load *load);

typedef struct {
    double time, length;
} stir_length_record;

struct stir_mix {
    stir_slab slab;
    stir_vortex_pace pace;
    double time;
    bool stuck; /* at a vortex that cannot be followed */
    stir_scene *scene;
    stir_load load;
    stir_dyeing dyeing;
    int64_t most_line_points;
    double strain_rate;          /* of the line in the last slab */
    double shortest_slab;        /* to which the strain may cut the present one */
    stir_length_record *lengths; /* at time 0 and after each slab */
    int64_t length_count, length_capacity;
};

#endif
