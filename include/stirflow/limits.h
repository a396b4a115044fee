/* Every limit on input. Input past one is refused at once with STIR_BAD_INPUT. */
#ifndef STIRFLOW_LIMITS_H
#define STIRFLOW_LIMITS_H

#define STIR_MIN_TOLERANCE 1e-15
#define STIR_MAX_TOLERANCE 0.1

/* Of any coordinate, velocity or circulation; no shape may be smaller than the reciprocal. */
#define STIR_MAX_MAGNITUDE 1e60

#define STIR_MAX_BODIES 1000000
#define STIR_MAX_VORTICES 1000000
#define STIR_MAX_SOURCES 10000
#define STIR_MAX_SHAPE_POINTS 1000000
#define STIR_MAX_ADDED_MASS_BODIES 2000
#define STIR_MAX_CAPACITY_BODIES 5000 /* for the matrix */
/* The parts of a union or the attached bodies of a scene, and the places where they meet. */
#define STIR_MAX_JOINED_SHAPES 1000
#define STIR_MAX_CONTACTS 50000
/* Of a curved slit: one for each span between its points, and four more for each corner or joint. */
#define STIR_MAX_SLIT_PANELS 250

/* With periods, or a channel, whose images repeat after twice its width: a cell's length over its width; the
 * cells that a square round one body covers; and how many periods away a point may lie. */
#define STIR_MAX_CELL_ASPECT 1e6
#define STIR_MAX_BODY_CELLS 1000
#define STIR_MAX_CELL_NUMBER 1e12

/* On all curves together, and the least on one. */
#define STIR_MAX_NODES 30000000
#define STIR_MIN_CURVE_NODES 4
/* In one solve, over all its refinements; past it the result is STIR_INACCURATE. */
#define STIR_MAX_GMRES_STEPS 1000

/* In a table, on a grid or in a sum. */
#define STIR_MAX_POINTS 100000000

/* Of a coordinate in a sum, which must also serve the mirror images and maps of a scene. The
 * largest may not be smaller than the reciprocal. */
#define STIR_MAX_SUM_MAGNITUDE 1e100

/* Bytes in a scene or an outline file, and in a table of points. */
#define STIR_MAX_SCENE_BYTES 500000000
#define STIR_MAX_TABLE_BYTES 4000000000
/* Lists and objects within one another in a scene file, and the points of all its shapes together. */
#define STIR_MAX_NESTING 32
#define STIR_MAX_SCENE_POINTS 30000000

/* In an SVG or DXF file: lines and curves, groups and references within one another, and the bytes that
 * references and entities may add by repeating parts of it. */
#define STIR_MAX_DRAWING_EDGES 1000000
#define STIR_MAX_DRAWING_NESTING 100
#define STIR_MAX_DRAWING_EXPANSION 50000000

#define STIR_MAX_THREADS 1024

/* Pixels along the longer side of a picture. */
#define STIR_MIN_PICTURE_SIZE 100
#define STIR_MAX_PICTURE_SIZE 10000
/* Of bodies and vortices, by the periods, in a picture's window. */
#define STIR_MAX_PICTURE_COPIES 1000000
/* Streamlines, as a multiple of the usual number. */
#define STIR_MAX_LINE_DENSITY 10
/* In one chart of the pressure, each with a colour of its own. */
#define STIR_MAX_CHARTED_BODIES 7

/* In a mix. Its time is limited by the legs that any one body starts, and by the distance that the fastest
 * boundary or the stream covers, in widths of the scene. */
#define STIR_MAX_TRACERS 10000000
#define STIR_MAX_LINE_POINTS 1000000
#define STIR_MAX_FRAMES 10000
#define STIR_MAX_MIX_LEGS 100000
#define STIR_MAX_MIX_TRAVEL 100000
/* That one leg passes through. */
#define STIR_MAX_LEG_POINTS 100000
/* Past these a motion is given no braid. */
#define STIR_MAX_BRAID_STRANDS 200
#define STIR_MAX_BRAID_LENGTH 100000

#endif
