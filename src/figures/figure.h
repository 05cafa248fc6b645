/* The inside of peri_figure, and what the three kinds share. */
#ifndef PERI_FIGURES_FIGURE_H
#define PERI_FIGURES_FIGURE_H

#include <periastra/report.h>

#include "core/text.h"
#include "fit/data.h"
#include "fit/notation.h"
#include "orbit/params.h"

#include <stdbool.h>

/* Enhanced text of gnuplot. */
#define PERI_LABEL_U "\u27E8{/:Italic U}\u27E9_{gsf}"

struct peri_figure {
    peri_text data;     /* blocks of columns; the commands call it `data` and pick by index */
    peri_text commands; /* between `set multiplot` and its end; the panels fill 0..top */
    slong block_count;
    slong columns, rows; /* of panels */
    char *title;
};

/* figure.c */

peri_figure *peri_figure_new(slong panels);

/* Starts a block of data under a comment that names its columns, and returns its index. */
slong peri_figure_start_block(peri_figure *figure, const char *format, ...) PERI_PRINTF(2);
void peri_figure_add_row(peri_figure *figure, const double *values, slong count);

/* A ball for a row of data: the error covers the ten digits that are written. */
typedef struct {
    double value; /* NaN, which is not drawn, if the error hides it */
    double error;
} peri_plotted;
peri_plotted peri_figure_number(const arb_t x);

/* Places what is plotted next in a rectangle, in fractions of a panel. */
void peri_figure_place(peri_figure *figure, slong panel, double left, double right, double bottom,
                       double top);

/* The same for a panel's main axes. */
void peri_figure_place_axes(peri_figure *figure, slong panel);

/* gnuplot.c */

/* PERI_ERR_INPUT unless path can name a picture. */
peri_status peri_figure_check_path(const char *path, peri_error *error);

/* panels.c */

enum {
    PERI_MAX_PANELS = 12
};

/* The points of one eccentricity, in order of p. */
typedef struct {
    const peri_point **points;
    slong count;
} peri_figure_panel;

typedef struct {
    const peri_point **sorted;
    peri_figure_panel panels[PERI_MAX_PANELS];
    slong count;
} peri_figure_panels;

typedef struct {
    const char *usual; /* the paper's eccentricities, taken if the data have them all */
    slong most;        /* otherwise so many are chosen */
    bool needs_eccentric;
} peri_figure_panel_defaults;

/* Whether two eccentricities belong in one panel. */
bool peri_figure_same_e(const fmpq_t first, const fmpq_t second);

/* list may be NULL. Clear the panels even on failure. */
peri_status peri_figure_panels_init(peri_figure_panels *panels, const peri_data *data,
                                    const char *list, peri_figure_panel_defaults defaults,
                                    peri_error *error);
void peri_figure_panels_clear(peri_figure_panels *panels);

/* The p at a fraction of the way across the panel, on a logarithmic scale. */
double peri_figure_panel_p(const peri_figure_panel *panel, double fraction);

void peri_figure_panel_set_range(peri_figure *figure, char axis, double least, double most);

/* Makes the x axis logarithmic over the panel's p, with ticks that suit their range. */
void peri_figure_panel_set_log_axis(peri_figure *figure, const peri_figure_panel *panel);

/* convergence.c */

/* peri_figure_convergence, for any orbit that `redshift` takes. */
peri_status peri_figure_convergence_of(peri_figure **figure, const peri_orbit_params *orbit,
                                       const peri_options *options, peri_error *error);

/* noise.c */

/* peri_figure_noise, with the errors of the paper's table as well unless printed is NULL. */
peri_status peri_figure_noise_beside(peri_figure **figure, const peri_data *data,
                                     const peri_data *printed, const char *eccentricities,
                                     peri_error *error);

#endif
