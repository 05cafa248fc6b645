/* A multipole's Z_in, and the error of that, are free by now and hold its new A meanwhile. */
#include "modes/teukolsky_fast/reexpansion.h"

static peri_complex strain_of(const peri_kerr_multipole *multipole)
{
    const peri_product *A = &multipole->products[PERI_PRODUCT_A];
    return (peri_complex){A->value, A->imaginary};
}

/* Every b_j errs by the harmonic's error, also where it was left out. */
static void spread(const peri_kerr_multipoles *multipoles, peri_spheroidal_lanes *spheroidal,
                   peri_kerr_multipole *from)
{
    peri_arith *ar = spheroidal->wave->ar;
    const peri_product *A = &from->products[PERI_PRODUCT_A];
    peri_spheroidal_lanes_solve(spheroidal, from);
    /* One whose polar averages cancel has few bits, and must not round the sums to those. */
    peri_arith_set_bits(ar, multipoles->bits);
    for (slong i = 0; i < multipoles->count; i++) {
        peri_kerr_multipole *to = multipoles->list[i];
        const bool is_coupled = to->l >= spheroidal->first && to->l <= spheroidal->last;
        const peri_lanes *b = is_coupled ? peri_spheroidal_b(spheroidal, to->l) : ar->zero;
        double log2_b[PERI_LANES];
        C_SUM(to->Z_in, C_PLUS(to->Z_in), C_TIMES(REAL(b), strain_of(from)));
        peri_lanes_log2_each(ar, log2_b, b);
        PERI_FOR_LANES (lane)
            to->log2_Z_in_error[lane] =
                peri_log2_sum(to->log2_Z_in_error[lane],
                              peri_log2_sum(log2_b[lane] + A->log2_error[0][lane],
                                            from->log2_harmonic_error + A->log2_size[lane]));
    }
}

/* J = omega |A|^2/(16 pi) */
static void replace(peri_kerr_multipole *multipole, const peri_wave *wave, const peri_lanes *scale)
{
    peri_arith *ar = wave->ar;
    peri_product *A = &multipole->products[PERI_PRODUCT_A],
                 *J = &multipole->products[PERI_INFINITY];
    C_SUM(strain_of(multipole), C_PLUS(multipole->Z_in));
    PERI_SUM(ar, J->value, TIMES(A->value, A->value), TIMES(A->imaginary, A->imaginary));
    PERI_SUM(ar, J->value, TIMES(J->value, scale));
    peri_complex_log2_each(ar, A->log2_size, strain_of(multipole));
    PERI_FOR_LANES (lane) {
        if (wave->rough.m[lane] > (double)multipole->l)
            continue;
        const double log2_scale = peri_rough_log2(wave->rough.omega[lane]) - log2(16 * PERI_PI);
        A->log2_error[0][lane] = multipole->log2_Z_in_error[lane];
        A->log2_size[lane] = peri_log2_sum(A->log2_size[lane] + 0.5, A->log2_error[0][lane]);
        J->log2_size[lane] = log2_scale + 2 * A->log2_size[lane];
        J->log2_error[0][lane] = log2_scale + A->log2_size[lane] + A->log2_error[0][lane] + 1;
        J->log2_envelope[lane] = INFINITY;
    }
}

void peri_reexpand(const peri_kerr_multipoles *multipoles, peri_spheroidal_lanes *spheroidal)
{
    const peri_wave *wave = spheroidal->wave;
    peri_arith *ar = wave->ar;
    for (slong i = 0; i < multipoles->count; i++) {
        C_SUM(multipoles->list[i]->Z_in, C_PLUS(REAL(ar->zero)));
        PERI_FOR_LANES (lane)
            multipoles->list[i]->log2_Z_in_error[lane] = -INFINITY;
    }
    for (slong i = 0; i < multipoles->count; i++)
        spread(multipoles, spheroidal, multipoles->list[i]);
    const peri_lanes *scale = NEW(
        TIMES(NEW(SCALED(1.0 / 16, wave->omega)), peri_wave_number(wave, PERI_KERR_INVERSE_PI)));
    for (slong i = 0; i < multipoles->count; i++)
        replace(multipoles->list[i], wave, scale);
    ar->scratch_used -= 2;
}
