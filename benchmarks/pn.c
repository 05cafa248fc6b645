/* CPU time of the derivation, each time from nothing: reading the inputs is included. */
#include <periastra/pn.h>

#include <stdlib.h>
#include <time.h>

typedef peri_status (*job_fn)(peri_pn *pn, const char *name, slong order, peri_error *error);

static peri_status derive(peri_pn *pn, const char *name, slong order, peri_error *error)
{
    const peri_series *value;
    return peri_pn_derive(&value, pn, name, order, error);
}

/* Every result that the paper prints, in both gauges. */
static peri_status derive_paper(peri_pn *pn, const char *name, slong order, peri_error *error)
{
    static const char *const last_steps[] = {"U_general",   "U_log",       "U_et_ADM",
                                             "U_circ_x",    "U_gsf_pe",    "et_MH_of_et_ADM",
                                             "lambda_circ", "U_0_geodesic"};
    (void)name;
    peri_status status = PERI_OK;
    for (size_t i = 0; i < sizeof last_steps / sizeof *last_steps && status == PERI_OK; i++)
        status = derive(pn, last_steps[i], order, error);
    return status;
}

static peri_status verify(peri_pn *pn, const char *name, slong order, peri_error *error)
{
    (void)name;
    (void)order;
    peri_result *result = peri_result_new();
    const peri_status status = peri_pn_verify(result, pn, error);
    peri_result_free(result);
    return status;
}

/* The least of as many runs as fit in half a second. */
static void measure(job_fn job, const char *name, slong order)
{
    clock_t best = 0;
    for (clock_t spent = 0; spent < CLOCKS_PER_SEC / 2;) {
        peri_error error;
        const clock_t start = clock();
        peri_pn *pn = peri_pn_new();
        if (job(pn, name, order, &error) != PERI_OK) {
            fprintf(stderr, "%s: %s\n", name, error.message);
            exit(EXIT_FAILURE);
        }
        peri_pn_free(pn);
        const clock_t taken = clock() - start;
        best = spent == 0 || taken < best ? taken : best;
        spent += taken;
    }
    printf("| %s | %ld | %.1f |\n", name, order, 1e3 * (double)best / CLOCKS_PER_SEC);
}

int main(void)
{
    puts("| Job | Order | Milliseconds |\n|---|---|---|");
    measure(derive_paper, "the paper's chain", 3);
    measure(derive, "U_gsf_pe", 3);
    measure(derive, "U_first_law", 3);
    measure(verify, "verify", 4);
    for (slong order = 5; order <= 40; order *= 2)
        measure(derive, "U_0_pe", order);
    for (slong order = 5; order <= 20; order *= 2)
        measure(derive, "U_0_geodesic", order);
    measure(derive, "U_gsf_4PN", 20);
    for (slong order = 50; order <= 200; order *= 2)
        measure(derive, "U_gsf_4PN", order);
    return EXIT_SUCCESS;
}
