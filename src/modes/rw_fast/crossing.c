#include "modes/rw_fast/crossing.h"

#include "core/numeric.h"

typedef struct {
    peri_arith *ar;
    peri_panel *panel;
    peri_lanes *inverse_determinant[PERI_SIDES]; /* of the panel's left and right: (R/r)^3 */
    /* Of the root of the determinant of the transfer from the orbit's inner edge, at the
     * panel's edges. Without it, solutions grow alike in both directions. */
    double log2_spreading[PERI_SIDES];
} crossing;

void peri_crossing_clear(peri_crossing *work, const peri_arith *ar)
{
    peri_moments_clear(&work->moments, ar);
    peri_window_factors_clear(&work->factors, ar);
    flint_free(work->weights);
}

static const peri_grid *cut_grid(peri_crossing *work, const peri_grid *grid)
{
    const slong nodes = work->factors.nodes;
    work->weights = flint_realloc(work->weights, 2 * (size_t)nodes * sizeof(double));
    work->windowed = *grid;
    work->windowed.nodes = nodes;
    work->windowed.window = work->factors.numbers.data;
    for (slong wave = 0; wave < 2; wave++) {
        work->windowed.weight[wave] = work->weights + wave * nodes;
        for (slong j = 0; j < nodes; j++)
            work->windowed.weight[wave][j] = grid->weight[wave][j] * work->factors.rough[j];
    }
    return &work->windowed;
}

/* Also sets the last root. */
static const peri_grid *choose_grid(peri_crossing *work, peri_arith *ar, peri_source *source,
                                    const peri_batch_request *request, double bits)
{
    work->last_root = source->roots[PERI_OUTER];
    if (source->geodesic.circular)
        return peri_source_grid(source, 0);
    const double *omega = request->omega->value;
    const peri_strip_batch batch =
        peri_strip_batch_of(request->harmonics, omega[0], omega[PERI_LANES - 1],
                            request->degrees[request->count - 1], bits);
    const peri_window window = peri_window_plan(&source->strip, &batch);
    const peri_grid *grid =
        peri_source_grid(source, peri_strip_intervals(&source->strip, &batch, &window));
    if (!grid || isinf(window.end))
        return grid;
    peri_window_factors_set(&work->factors, ar, &window, grid->nodes, bits);
    grid = cut_grid(work, grid);
    work->last_root = sqrt(grid->x[grid->nodes - 1]) * (1 + PERI_ROOT_CLEARANCE);
    return grid;
}

/* The outer root of the panel that starts at a, with the rest of the orbit in even shares. */
static double next_root(double a, double end, slong l, double omega)
{
    const double reach = peri_panel_reach(a, 1, l, omega);
    if (reach >= end)
        return end;
    const double panels = log(end / a) / log(reach / a);
    return a * pow(end / a, 1 / ceil(panels));
}

static void start(peri_multipole *multipole, peri_arith *ar, double log2_phase_noise)
{
    for (int i = 0; i < 4; i++) {
        PERI_SUM(ar, multipole->transfer[i / 2][i % 2], PLUS(i % 3 ? ar->zero : ar->one));
        PERI_SUM(ar, multipole->amplitude[i / 2][i % 2], PLUS(ar->zero));
    }
    for (int lane = 0; lane < PERI_LANES; lane++) {
        multipole->log2_integrand[PERI_INNER][lane] = multipole->log2_integrand[PERI_OUTER][lane] =
            -INFINITY;
        multipole->log2_orbit_noise[lane] =
            peri_max(log2_phase_noise, -multipole->bits[PERI_ORBIT]);
    }
}

/* out = row times the adjugate of matrix, plus addend */
static void times_adjugate(const peri_arith *ar, peri_lanes *out[2], peri_lanes *row[2],
                           peri_lanes *matrix[2][2], peri_lanes *addend[2])
{
    for (int j = 0; j < 2; j++)
        PERI_SUM(ar, out[j], TIMES(row[j], matrix[1 - j][1 - j]),
                 MINUS_TIMES(row[1 - j], matrix[1 - j][j]), PLUS(addend ? addend[j] : ar->zero));
}

/* Takes in the solved panel, whose two solutions have the amplitudes own. */
static void append_panel(const crossing *c, peri_multipole *multipole, peri_lanes *own[2])
{
    peri_arith *ar = c->ar;
    peri_panel *panel = c->panel;
    peri_lanes *(*transfer)[2] = multipole->transfer;
    peri_lanes *row[2] = {peri_lanes_scratch(ar, 1), peri_lanes_scratch(ar, 1)};
    peri_lanes *both[2] = {peri_lanes_scratch(ar, 1), peri_lanes_scratch(ar, 1)};

    times_adjugate(ar, row, own, panel->right, NULL);
    times_adjugate(ar, both, multipole->amplitude[PERI_OUTER], panel->transfer, row);
    times_adjugate(ar, row, own, panel->left, NULL);
    for (int j = 0; j < 2; j++)
        PERI_SUM(ar, multipole->amplitude[PERI_OUTER][j],
                 TIMES(both[j], c->inverse_determinant[PERI_OUTER]));
    for (int j = 0; j < 2; j++) {
        for (int i = 0; i < 2; i++)
            PERI_SUM(ar, both[i], TIMES(transfer[i][j], c->inverse_determinant[PERI_INNER]));
        PERI_SUM(ar, multipole->amplitude[PERI_INNER][j], PLUS(multipole->amplitude[PERI_INNER][j]),
                 TIMES(row[0], both[0]), TIMES(row[1], both[1]));
        for (int i = 0; i < 2; i++)
            PERI_SUM(ar, transfer[i][j], TIMES(panel->transfer[i][0], both[0]),
                     TIMES(panel->transfer[i][1], both[1]));
    }
    ar->scratch_used -= 4;
}

/* The outer integrand is kept relative to the inner edge until the crossing ends. */
static void cross_panel(const crossing *c, peri_multipole *multipole, peri_moments *moments,
                        bool odd)
{
    peri_arith *ar = c->ar;
    peri_lanes *own[2] = {peri_lanes_scratch(ar, 1), peri_lanes_scratch(ar, 1)};
    double log2_before[PERI_LANES], log2_after[PERI_LANES];

    peri_panel_solve(c->panel, ar, multipole->l, multipole->bits[PERI_ORBIT]);
    const double log2_weight = peri_moments_apply(own, moments, ar, c->panel, multipole->l, odd);
    peri_matrix_log2_each(ar, log2_before, multipole->transfer);
    append_panel(c, multipole, own);
    peri_matrix_log2_each(ar, log2_after, multipole->transfer);
    for (int lane = 0; lane < ar->count; lane++) {
        double *log2_inner = &multipole->log2_integrand[PERI_INNER][lane];
        double *log2_outer = &multipole->log2_integrand[PERI_OUTER][lane];
        *log2_inner =
            peri_max(*log2_inner, log2_weight + peri_max(log2_before[lane], log2_after[lane]));
        *log2_outer =
            peri_max(*log2_outer,
                     log2_weight + peri_max(2 * c->log2_spreading[PERI_INNER] - log2_before[lane],
                                            2 * c->log2_spreading[PERI_OUTER] - log2_after[lane]));
        multipole->log2_orbit_noise[lane] =
            peri_max(multipole->log2_orbit_noise[lane], c->panel->log2_noise[lane]);
    }
    ar->scratch_used -= 2;
}

static void finish(const crossing *c, peri_multipole *multipole, slong panels)
{
    double log2_growth[PERI_LANES];
    const double log2_accumulation = log2((double)panels);
    peri_matrix_log2_each(c->ar, log2_growth, multipole->transfer);
    for (int lane = 0; lane < c->ar->count; lane++) {
        multipole->log2_integrand[PERI_OUTER][lane] +=
            log2_growth[lane] - 2 * c->log2_spreading[PERI_OUTER];
        multipole->log2_orbit_noise[lane] += log2_accumulation;
    }
}

static void set_panel(crossing *c, const double roots[PERI_SIDES], double first_root,
                      const peri_frequencies *omega, double bits)
{
    double edges[PERI_SIDES][PERI_LANES];
    for (int lane = 0; lane < PERI_LANES; lane++)
        for (int side = 0; side < PERI_SIDES; side++)
            edges[side][lane] = roots[side];
    peri_panel_set(c->panel, c->ar, edges[PERI_INNER], edges[PERI_OUTER], omega, bits);
    for (int side = 0; side < PERI_SIDES; side++) {
        peri_inverse_cube(c->ar, c->inverse_determinant[side], roots[side], c->panel->inverse_R);
        c->log2_spreading[side] =
            1.5 * log2((roots[side] * roots[side] + 2) / (first_root * first_root + 2));
    }
}

bool peri_cross_orbit(peri_multipole *const *multipoles, const peri_batch_request *request,
                      peri_arith *ar, peri_source *source, peri_panel *panel, peri_crossing *work)
{
    peri_moments *moments = &work->moments;
    const peri_harmonics *harmonics = request->harmonics;
    const peri_frequencies *omega = request->omega;
    const slong count = request->count;
    const double least = peri_plan_has_windows(source->plan)
                             ? peri_min(PERI_LEAST_WINDOWED_BITS, (double)ar->max_bits)
                             : 0;
    double bits = 0;
    for (slong i = 0; i < count; i++) {
        double *own = &multipoles[i]->bits[PERI_ORBIT];
        *own = peri_max(*own, least);
        bits = peri_max(bits, *own);
    }
    /* The first series sets the length of the moments, so it must be the most demanding one. */
    multipoles[count - 1]->bits[PERI_ORBIT] = bits;
    const peri_grid *grid = choose_grid(work, ar, source, request, bits);
    if (!grid)
        return false;
    crossing c = {ar, panel, {peri_lanes_scratch(ar, 1), peri_lanes_scratch(ar, 1)}, {0}};
    /* Powers multiply the error of a phase. */
    const double phase_loss = log2((double)(harmonics->m + FLINT_ABS(harmonics->n) + PERI_LANES));
    peri_arith_set_bits(ar, bits + phase_loss);
    for (slong i = 0; i < count; i++)
        start(multipoles[i], ar, phase_loss - (double)ar->bits);
    peri_arith_narrow(ar, bits + phase_loss);
    peri_moments_set_batch(moments, ar, source, grid, harmonics, omega, bits + phase_loss);
    peri_arith_narrow(ar, bits);

    double roots[PERI_SIDES] = {0, source->roots[PERI_INNER]};
    slong node = 0, panels = 0;
    bool interrupted = false;
    for (; roots[PERI_OUTER] < work->last_root && !interrupted; panels++) {
        roots[PERI_INNER] = roots[PERI_OUTER];
        roots[PERI_OUTER] =
            next_root(roots[PERI_INNER], work->last_root, multipoles[count - 1]->l, omega->largest);
        const slong first = node;
        while (node < grid->nodes && grid->x[node] < roots[PERI_OUTER] * roots[PERI_OUTER])
            node++;
        peri_moments_set_nodes(moments, first, node);
        set_panel(&c, roots, source->roots[PERI_INNER], omega, bits);
        for (slong i = count - 1; i >= 0 && !interrupted; i--) {
            cross_panel(&c, multipoles[i], moments, (multipoles[i]->l + harmonics->m) % 2);
            interrupted = peri_is_interrupted(request->interrupt);
        }
    }
    for (slong i = 0; i < count; i++)
        finish(&c, multipoles[i], panels);
    peri_arith_narrow(ar, INFINITY);
    ar->scratch_used -= 2;
    return !interrupted;
}
