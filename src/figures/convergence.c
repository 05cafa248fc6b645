/* How the mode sum of one orbit converges in l and in n. */
#include "figures/figure.h"
#include "quantities/inputs.h"

#include <periastra/compute.h>

#include "core/floats.h"
#include "core/options.h"
#include "core/result.h"

#include <math.h>

enum {
    SPECTRA = 4,
    PREC = 64
};

/* NaN if there is no such number. */
static peri_plotted plotted_from(const peri_result *row, const char *key)
{
    arb_t value;
    arb_init(value);
    const bool found = peri_result_get_arb(value, NULL, row, key, NULL) == PERI_OK;
    const peri_plotted plotted = found ? peri_figure_number(value) : (peri_plotted){NAN, NAN};
    arb_clear(value);
    return plotted;
}

/* An input or a count. */
static double number_in(const peri_result *row, const char *key)
{
    const double value = plotted_from(row, key).value;
    return isnan(value) ? 0 : value;
}

/* Between two estimates as they stand, so their errors do not enter. NaN if the row has none. */
static double distance_from(const arb_t U_gsf, const peri_result *row)
{
    arb_t value;
    arb_init(value);
    const bool found = peri_result_get_arb(value, NULL, row, "U_gsf_at_l", NULL) == PERI_OK;
    arb_sub(value, value, U_gsf, PREC);
    const double distance = found ? peri_arb_to_double(value) : NAN;
    arb_clear(value);
    return distance;
}

/* Names those of a, p, e and x that the result echoes. */
static void add_orbit_label(peri_text *out, const peri_result *result)
{
    const char *separator = "set label 1 '";
    for (const char *name = "apex"; *name; name++) {
        const char key[] = {*name, '\0'};
        if (!peri_result_find(result, key))
            continue;
        peri_text_printf(out, "%s{/:Italic %s}\u00A0= %s", separator, key,
                         peri_label_number(number_in(result, key)).text);
        separator = ",\u00A0";
    }
    peri_text_append(out, "' at graph 0.96, 0.94 right\n");
}

static void add_l_panel(peri_figure *figure, const peri_result *result)
{
    const slong block =
        peri_figure_start_block(figure, "l, H_l - B, U_gsf from the modes up to l with a fitted "
                                        "tail less the final value, the error of H_l - B");
    arb_t U_gsf;
    arb_init(U_gsf);
    peri_result_get_arb(U_gsf, NULL, result, "U_gsf", NULL);
    const peri_result *row = NULL;
    for (slong i = 0; (row = peri_result_row(result, "l_modes", i)); i++) {
        const peri_plotted mode = plotted_from(row, "H_l_regularized");
        const bool is_last = !peri_result_row(result, "l_modes", i + 1);
        const double values[] = {number_in(row, "l"), mode.value,
                                 is_last ? NAN : distance_from(U_gsf, row), mode.error};
        peri_figure_add_row(figure, values, 4);
    }
    peri_text *out = &figure->commands;
    peri_figure_place_axes(figure, 0);
    add_orbit_label(out, result);
    peri_text_append(out, "error = ");
    peri_text_append_double(out, mag_get_d(arb_radref(U_gsf)));
    peri_text_printf(
        out,
        "\nset logscale y; set format y '10^{%%T}'; unset mytics\n"
        "set ytics offset 0.5, 0; set xtics offset 0, 0.2\n"
        "set xlabel '{/:Italic l}' offset 0, 0.7; set ylabel 'absolute size' offset 1, 0\n"
        "set key at graph 0.02, 0.17 left bottom Left reverse samplen 2 spacing 1.1 font ',10'\n"
        "plot data index %ld using 1:(abs($2)) with linespoints ls 1 dt solid lw 1 \\\n"
        "         title '{/:Italic H_l}\u00A0\u2212\u00A0{/:Italic B}', \\\n"
        "     '' index %ld using 1:(abs($3)) with linespoints ls 3 lw 1 \\\n"
        "         title 'error of a sum to {/:Italic l}', \\\n"
        "     error with lines ls 6 title 'final error'\n",
        block, block);
    arb_clear(U_gsf);
}

static void add_n_panel(peri_figure *figure, const peri_result *result)
{
    const slong l_max = (slong)number_in(result, "l_max");
    const slong count = FLINT_MIN(SPECTRA, l_max - 1);
    peri_text *out = &figure->commands;
    peri_text_append(out, "\n");
    peri_figure_place_axes(figure, 1);
    peri_text_append(out, "unset label 1; set key at graph 0.99, 0.98 top right Right noreverse\n"
                          "set xrange [*:*] noextend\n"
                          "set xlabel '{/:Italic n}'; set ylabel '|{/:Italic H_{ln}}|'\nplot");
    for (slong k = 0; k < count; k++) {
        const slong l = 2 + k * (l_max - 2) / FLINT_MAX(count - 1, 1);
        const slong block = peri_figure_start_block(figure, "l = %ld. n, H_n, its error", l);
        const peri_result *row = NULL;
        for (slong i = 0; (row = peri_result_row(result, "n_modes", i)); i++) {
            const peri_plotted mode = plotted_from(row, "H_n");
            const double values[] = {number_in(row, "n"), mode.value, mode.error};
            if ((slong)number_in(row, "l") == l && !isnan(mode.value))
                peri_figure_add_row(figure, values, 3);
        }
        peri_text_printf(out,
                         "%s data index %ld using 1:(abs($2)) with linespoints ls %ld dt solid "
                         "lw 0.7 ps 0.5 * points title '{/:Italic l}\u00A0= %ld'",
                         k ? ", \\\n    " : "", block, k + 1, l);
    }
    peri_text_append(out, "\n");
}

static peri_status compute_details(peri_result *result, const peri_orbit_params *orbit,
                                   const peri_options *options, peri_error *error)
{
    peri_options detailed = peri_options_resolve(options);
    detailed.details = true;
    peri_inputs *inputs = peri_inputs_new();
    peri_inputs_set_orbit(inputs, orbit);
    const peri_status status = peri_compute(result, "redshift", inputs, NULL, &detailed, error);
    peri_inputs_free(inputs);
    return status;
}

peri_status peri_figure_convergence_of(peri_figure **figure, const peri_orbit_params *orbit,
                                       const peri_options *options, peri_error *error)
{
    peri_result *result = peri_result_new();
    const peri_status status = compute_details(result, orbit, options, error);
    *figure = NULL;
    if (status == PERI_OK) {
        /* A circular orbit has only n = 0. */
        const bool has_spectra = !fmpq_is_zero(orbit->e) && peri_result_row(result, "n_modes", 0);
        *figure = peri_figure_new(has_spectra ? 2 : 1);
        add_l_panel(*figure, result);
        if (has_spectra)
            add_n_panel(*figure, result);
    }
    peri_result_free(result);
    return status;
}

peri_status peri_figure_convergence(peri_figure **figure, const fmpq_t p, const fmpq_t e,
                                    const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_orbit_params orbit;
    peri_orbit_params_init_pe(&orbit, p, e);
    const peri_status status = peri_figure_convergence_of(figure, &orbit, options, error);
    peri_orbit_params_clear(&orbit);
    return status;
}
