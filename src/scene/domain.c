#include "scene/domain.h"

#include <float.h>

stir_domain stir_domain_moved(const stir_domain *domain, cplx shift) {
    stir_domain moved = *domain;
    for (int k = 0; k < moved.wall_count; k++)
        moved.walls[k].y += cimag(shift);
    return moved;
}

double stir_domain_gap(const stir_domain *domain, stir_box box) {
    double gap = INFINITY;
    for (int k = 0; k < domain->wall_count; k++)
        gap = smaller(stir_wall_gap(domain->walls[k], box), gap);
    return gap;
}

double stir_domain_height(const stir_domain *domain, cplx z) {
    return stir_domain_gap(domain, stir_box_around(z, 0));
}

bool stir_domain_holds(const stir_domain *domain, cplx z) {
    for (int k = 0; k < domain->wall_count; k++)
        if (stir_wall_height(domain->walls[k], z) < -4 * DBL_EPSILON * fabs(domain->walls[k].y))
            return false;
    return true;
}

stir_periods stir_image_periods(const stir_domain *domain) {
    if (domain->wall_count < 2)
        return domain->periods;
    const cplx vectors[] = {2 * I * (domain->walls[1].y - domain->walls[0].y), domain->periods.vectors[0]};
    return stir_periods_of(1 + domain->periods.count, vectors);
}

static stir_shifts shifts_between(const stir_periods *periods, stir_box source, stir_box region) {
    return stir_shifts_within(periods, complex_of(region.x0 - source.x1, region.y0 - source.y1),
                              complex_of(region.x1 - source.x0, region.y1 - source.y0));
}

stir_images stir_copies_near(const stir_domain *domain, stir_box source, stir_box region) {
    return (stir_images){.shifts = shifts_between(&domain->periods, source, region)};
}

stir_images stir_images_near(const stir_domain *domain, stir_box source, stir_box region) {
    const stir_periods periods = stir_image_periods(domain);
    const double floor = domain->walls[0].y;
    const stir_box mirrored = {source.x0, 2 * floor - source.y1, source.x1, 2 * floor - source.y0};
    return (stir_images){.shifts = shifts_between(&periods, source, region),
                         .mirrored_shifts = shifts_between(&periods, mirrored, region),
                         .mirrors = stir_domain_mirrors(domain),
                         .floor = floor};
}

bool stir_next_image(stir_images *images) {
    if (stir_next_shift(&images->shifts)) {
        images->image = (stir_image){false, images->shifts.shift};
        return true;
    }
    if (!images->mirrors || !stir_next_shift(&images->mirrored_shifts))
        return false;
    images->image = (stir_image){true, images->mirrored_shifts.shift + 2 * I * images->floor};
    return true;
}
