#include "pn/checks/check.h"

#include "core/floats.h"
#include "core/result.h"
#include "pn/engine/engine.h"

#include <string.h>

static const char *const verdict_names[] = {"ok", "misprint", "failed"};
static const char *const count_names[] = {"passed", "misprints", "failed"};

peri_pn_checker peri_pn_start_checks(peri_result *result, peri_pn *pn)
{
    peri_result_empty(result);
    return (peri_pn_checker){.step = peri_pn_caller(pn, NULL),
                             .result = result,
                             .mark = peri_ring_mark(peri_pn_ring(pn))};
}

peri_status peri_pn_finish_checks(peri_pn_checker *checker, peri_error *error)
{
    slong total = 0;
    for (int i = 0; i < PERI_PN_VERDICTS; i++) {
        peri_result_add_integer(checker->result, count_names[i], checker->counts[i]);
        total += checker->counts[i];
    }
    peri_ring_keep(checker->step.ring, checker->mark, NULL);
    if (peri_watch_status(&checker->step.pn->watch, error) != PERI_OK) {
        peri_result_empty(checker->result); /* its checks failed for that reason alone */
        return PERI_ERR_CANCELLED;
    }
    if (checker->counts[PERI_PN_FAILED] == 0)
        return PERI_OK;
    return peri_fail(error, PERI_ERR_CHECK, "%ld of %ld checks failed",
                     checker->counts[PERI_PN_FAILED], total);
}

void peri_pn_show(peri_pn_checker *checker, const char *caption, series value)
{
    char *text = peri_series_string(value);
    if (text)
        peri_text_printf(&checker->detail, "%s: %s\n", caption, text);
    peri_string_free(text);
}

void peri_pn_show_differences(peri_pn_checker *checker, series found, series expected)
{
    char *lines = peri_series_differences(found, expected);
    if (lines)
        peri_text_append(&checker->detail, lines);
    peri_string_free(lines);
}

void peri_pn_conclude(peri_pn_checker *checker, const char *title, peri_pn_verdict verdict)
{
    peri_error error;
    if (peri_ring_status(checker->step.ring, &error) != PERI_OK) {
        peri_text_printf(&checker->detail, "%s\n", error.message);
        verdict = PERI_PN_FAILED;
    }
    char *detail = peri_text_release(&checker->detail);
    const size_t length = strlen(detail);
    if (length > 0 && detail[length - 1] == '\n')
        detail[length - 1] = '\0';

    peri_result *row = peri_result_add_row(checker->result, "checks");
    peri_result_add_text(row, "status", verdict_names[verdict]);
    peri_result_add_text(row, "check", title);
    peri_result_add_text(row, "detail", detail);
    peri_string_free(detail);
    checker->counts[verdict]++;
}

series peri_pn_statement(const peri_pn_step *step, const peri_formulas *formulas, const char *name)
{
    return peri_pn_normal_form(step, peri_formulas_value(step->ring, formulas, name, NULL, NULL));
}

bool peri_pn_same(series a, series b)
{
    return peri_series_equal(peri_series_known(a), peri_series_known(b));
}

void peri_pn_check_same(peri_pn_checker *checker, const char *title, series found, series expected)
{
    const bool same = peri_pn_same(found, expected);
    if (!same)
        peri_pn_show(checker, "residual",
                     peri_series_simplify(
                         peri_series_sub(peri_series_known(found), peri_series_known(expected))));
    if (!found || !expected)
        peri_text_append(&checker->detail, "could not be worked out\n");
    peri_pn_conclude(checker, title, same ? PERI_PN_PASSED : PERI_PN_FAILED);
}

void peri_pn_check_vanishes(peri_pn_checker *checker, const char *title, series residual,
                            const char *parameter, slong order)
{
    const bool vanishes =
        peri_series_is_zero(residual) && peri_series_order(residual, parameter) >= order;
    if (!vanishes)
        peri_pn_show(checker, "residual", residual);
    peri_pn_conclude(checker, title, vanishes ? PERI_PN_PASSED : PERI_PN_FAILED);
}

static void append_detail(peri_text *report, const char *detail)
{
    while (*detail) {
        const size_t length = strcspn(detail, "\n");
        peri_text_append(report, "            ");
        peri_text_append_bytes(report, detail, length);
        peri_text_append(report, "\n");
        detail += length + (detail[length] == '\n');
    }
}

static const char *text_under(const peri_result *result, const char *key)
{
    const peri_entry *entry = peri_result_find(result, key);
    return entry && entry->text ? entry->text : "";
}

char *peri_pn_report(const peri_result *result)
{
    PERI_OWN_FLOATS();
    if (!result)
        return NULL;
    peri_text report = {0};
    const peri_result *row;
    for (slong i = 0; (row = peri_result_row(result, "checks", i)); i++) {
        peri_text_printf(&report, "%-9s %s\n", text_under(row, "status"), text_under(row, "check"));
        append_detail(&report, text_under(row, "detail"));
    }
    if (report.length > 0)
        peri_text_printf(&report, "%s passed, %s failed; %s differ by a known misprint\n",
                         text_under(result, "passed"), text_under(result, "failed"),
                         text_under(result, "misprints"));
    return peri_text_release(&report);
}
