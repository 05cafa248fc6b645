/* The inside of a peri_pn, for the files of this folder and the comparisons. */
#ifndef PERI_PN_ENGINE_H
#define PERI_PN_ENGINE_H

#include "core/text.h"
#include "core/watch.h"
#include "pn/engine/catalogue.h"

#define PERI_PN_METRIC_SYMBOLS "G m1 m2 ic2 r12 r0 r1p r2p nv1 nv2 nv12 v1v1 v1v2 v2v2 v12v12"

/* Those that averages may be written in, or are worked out in. */
#define PERI_PN_AVERAGE_SYMBOLS "et x iota p e je w chi e_cos_V"

/* Substituting one derived series in another costs more than any formula that is typed in. */
#define PERI_PN_EFFORT 10

#define PERI_PN_ADVICE "; declare your own with --symbols"

typedef struct {
    char *text, *source;
} peri_pn_replacement;

/* Lists of words have a space before each, and are never NULL. */
struct peri_pn {
    peri_ring *ring;
    struct peri_pn_run *runs;

    peri_formulas *inputs;
    peri_pn_replacement *replacements;
    slong replacement_count;
    peri_text changed_inputs, read_inputs;

    /* What peri_pn_set chose. */
    peri_text symbols;
    slong order, e_order; /* or PERI_PN_DEFAULT_ORDER */
    int gauge, time, variables;
    int together;
    peri_options *options;
    peri_watch watch;

    /* For peri_pn_notes. */
    peri_text input_symbols, written_symbols, averaged_away;
    bool used_e_order;
};

/* engine.c */

void peri_pn_forget_runs(peri_pn *pn);

/* Lets a progress callback cancel whatever pn does. Once it has, pn is only good for freeing. */
void peri_pn_set_progress(peri_pn *pn, peri_progress_fn progress, void *data);

/* Adds a word to a list, unless it is there. */
void peri_pn_add_word(peri_text *list, const char *word);

/* inputs.c */

peri_formulas *peri_pn_published_inputs(void);
series peri_pn_input_value(const peri_pn *pn, const peri_formulas *inputs, const char *name);

/* Whether the user changed the Hamiltonian through 3PN, and nothing that the paper's route reads.
 */
bool peri_pn_follows_hamiltonian(const peri_pn *pn);

/* settings.c */

/* The place of word among the choices of "gauge", "time" or "variables", or -1; and the reverse. */
int peri_pn_choice(const char *setting, const char *word);
const char *peri_pn_choice_word(const char *setting, int choice);

/* Refuses a free symbol of value that is among the reserved ones but not among the expected. */
peri_status peri_pn_check_clashes(const peri_pn *pn, series value, const char *reserved,
                                  const char *expected, peri_error *error);

/* derive.c */

/* As peri_pn_derive, but U_gsf_pe and the like also reach 4PN. e_order may be the default. */
peri_status peri_pn_derive_to(series *value, peri_pn *pn, const char *name, slong order,
                              slong e_order, peri_error *error);

/* The order for name when one order is asked of many series, some of which end at 3PN. */
slong peri_pn_shared_order(const char *name, slong order);

/* The greatest PN order of the series, or -1 if its order counts powers of e. */
slong peri_pn_last_order(const char *name);

/* As peri_expand_series, in pn's ring and failing through it. */
series peri_pn_self_force_series(peri_pn *pn, const char *name, slong half_orders, slong e_order,
                                 const slong *mode);

/* tables.c */

/* As peri_series_export, with the setting "together" applied. */
peri_status peri_pn_export_list(char **output, peri_pn *pn, peri_named_series *list, slong count,
                                const char *format, peri_error *error);

/* eval.c */

/* As peri_pn_eval, for one or more series. */
peri_status peri_pn_eval_list(peri_result *result, const peri_named_series *list, slong length,
                              const peri_assignment *assignments, slong count, int body,
                              const peri_options *options, peri_error *error);

#endif
