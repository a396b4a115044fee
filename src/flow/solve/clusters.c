/* Links are joined from the tightest down, as in Kruskal's algorithm, while a cluster's dense matrix stays
 * affordable. */
#include "flow/solve/clusters.h"

#include "base/memory.h"

/* A cut across a gap this tight would leave GMRES worse off than any matrix. */
#define VERY_TIGHT 50

enum { LEAST_SIZE_LIMIT = 320, USUAL_SIZE_LIMIT = 2048, MATRIX_ENTRIES = 100000000 };

typedef struct {
    double tightness;
    int64_t a, b;
} link;

typedef struct {
    int64_t parent, nodes;
    double tightness;
    int64_t cluster, members; /* at a root */
} member;

typedef struct {
    const stir_operator *system;
    int64_t count;
    member *members;
    link *links;
    int64_t link_count, link_capacity;
} forest;

static int64_t root_of(const forest *f, int64_t patch) {
    while (f->members[patch].parent != patch)
        patch = f->members[patch].parent = f->members[f->members[patch].parent].parent;
    return patch;
}

static void join(const forest *f, int64_t a, int64_t b, int64_t limit) {
    a = root_of(f, a);
    b = root_of(f, b);
    if (a == b || f->members[a].nodes + f->members[b].nodes > limit)
        return;
    f->members[b].parent = a;
    f->members[a].nodes += f->members[b].nodes;
}

static bool add_link(forest *f, int64_t a, int64_t b, double tightness) {
    if (!STIR_RESERVE(f->links, f->link_capacity, f->link_count + 1))
        return false;
    f->links[f->link_count++] = (link){tightness, a, b};
    return true;
}

static bool link_facing(forest *f, const stir_field_patch *patch, stir_facing facing) {
    int64_t last = -1;
    for (int64_t node = patch->first_node; node < patch->first_node + patch->patch.count; node++) {
        const double tightness = facing.tightness[node];
        if (tightness < STIR_TIGHT || facing.patches[node] == last)
            continue;
        last = facing.patches[node];
        f->members[patch->number].tightness = larger(tightness, f->members[patch->number].tightness);
        f->members[last].tightness = larger(tightness, f->members[last].tightness);
        if (!add_link(f, patch->number, last, tightness))
            return false;
    }
    return true;
}

/* A gap's panels are joined along it too, and to one more at each end. */
static bool link_along(forest *f) {
    const stir_field *field = f->system->field;
    for (int64_t a = 0; a < f->count; a++) {
        const int64_t owner = field->patch_owners[a];
        const int64_t b = a + 1 < field->first_patches[owner + 1] ? a + 1 : field->first_patches[owner];
        const double first = f->members[a].tightness, second = f->members[b].tightness;
        if (first + second > 0 && !add_link(f, a, b, smaller(first, second) / 2))
            return false;
    }
    return true;
}

static int by_falling_tightness(const void *first, const void *second) {
    const link *a = first, *b = second;
    if (a->tightness != b->tightness)
        return a->tightness > b->tightness ? -1 : 1;
    return a->a != b->a ? (a->a < b->a ? -1 : 1) : (a->b > b->b) - (a->b < b->b);
}

static bool grow(forest *f) {
    const stir_field *field = f->system->field;
    for (int64_t p = 0; p < f->count; p++)
        f->members[p] =
            (member){.parent = p, .nodes = stir_field_patch_at(field, p).patch.count, .cluster = -1};
    for (int64_t p = 0; p < f->count; p++) {
        const stir_field_patch patch = stir_field_patch_at(field, p);
        if (!patch.boundary->kind->weights)
            continue;
        if (patch.patch.block_count > 0 && patch.first_node > patch.first_block_node)
            join(f, p - 1, p, INT64_MAX);
        if (!link_facing(f, &patch, f->system->facing[0]) || !link_facing(f, &patch, f->system->facing[1]))
            return false;
    }
    if (!link_along(f))
        return false;
    int64_t tight_nodes = 1;
    for (int64_t p = 0; p < f->count; p++)
        tight_nodes += f->members[p].tightness > 0 ? stir_field_patch_at(field, p).patch.count : 0;
    const int64_t limit = max_count(MATRIX_ENTRIES / tight_nodes, LEAST_SIZE_LIMIT);
    if (f->link_count > 0)
        qsort(f->links, (size_t)f->link_count, sizeof *f->links, by_falling_tightness);
    for (int64_t k = 0; k < f->link_count; k++)
        join(f, f->links[k].a, f->links[k].b,
             f->links[k].tightness > VERY_TIGHT ? limit : min_count(limit, USUAL_SIZE_LIMIT));
    return true;
}

static void list_clusters(const forest *f, stir_clusters *clusters) {
    for (int64_t p = 0; p < f->count; p++) {
        member *root = &f->members[root_of(f, p)];
        root->members++;
        if (f->members[p].tightness > 0 && root->cluster < 0)
            root->cluster = clusters->count++;
    }
    for (int64_t p = 0; p < f->count; p++)
        if (f->members[p].cluster >= 0)
            clusters->firsts[f->members[p].cluster + 1] = f->members[p].members;
    for (int64_t k = 0; k < clusters->count; k++)
        clusters->firsts[k + 1] += clusters->firsts[k];
    for (int64_t p = 0; p < f->count; p++) {
        member *root = &f->members[root_of(f, p)];
        if (root->cluster >= 0)
            clusters->patches[clusters->firsts[root->cluster + 1] - root->members--] = p;
    }
}

stir_status stir_find_clusters(const stir_operator *system, stir_clusters *clusters) {
    *clusters = (stir_clusters){0};
    forest f = {.system = system, .count = system->field->first_patches[system->field->boundary_count]};
    f.members = STIR_NEW(member, f.count);
    clusters->firsts = STIR_ZEROS(int64_t, f.count + 1);
    clusters->patches = STIR_NEW(int64_t, f.count);
    const bool ok = f.members && clusters->firsts && clusters->patches && grow(&f);
    if (ok)
        list_clusters(&f, clusters);
    free(f.members);
    free(f.links);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

void stir_clusters_clear(stir_clusters *clusters) {
    free(clusters->firsts);
    free(clusters->patches);
    *clusters = (stir_clusters){0};
}
