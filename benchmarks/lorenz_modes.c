/* The CPU time of all 136 Lorenz-gauge modes with l <= 15 and m >= 0 of the circular orbit r0 = 10,
 * to 20 proven digits: first their amplitudes, H and fluxes, then also their fields at r0. */
#include <periastra/lorenz.h>

#include <time.h>

enum {
    LMAX = 15,
    DIGITS = 20
};

static peri_status time_modes(const char *what, const fmpq_t r0, const fmpq_t r, peri_error *error)
{
    peri_options *options = peri_options_new();
    peri_result *result = peri_result_new();
    fmpq_t e;
    fmpq_init(e);

    peri_status status = peri_options_set_si(options, "digits", DIGITS, error);
    const clock_t start = clock();
    int modes = 0;
    for (slong l = 0; l <= LMAX; l++)
        for (slong m = 0; status == PERI_OK && m <= l; m++, modes++)
            status = peri_lorenz_fields(result, r0, e, l, m, 0, r, options, error);
    if (status == PERI_OK)
        printf("| %d modes to %d digits, %s | %.1f |\n", modes, DIGITS, what,
               (double)(clock() - start) / CLOCKS_PER_SEC);

    fmpq_clear(e);
    peri_result_free(result);
    peri_options_free(options);
    return status;
}

int main(void)
{
    puts("| Job | Seconds |\n|---|---|");
    peri_error error;
    fmpq_t r0;
    fmpq_init(r0);
    fmpq_set_si(r0, 10, 1);
    peri_status status = time_modes("amplitudes", r0, NULL, &error);
    if (status == PERI_OK)
        status = time_modes("amplitudes and fields", r0, r0, &error);
    if (status != PERI_OK)
        fprintf(stderr, "%s\n", error.message);
    fmpq_clear(r0);
    return status != PERI_OK;
}
