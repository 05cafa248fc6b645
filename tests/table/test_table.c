#include "support/support.h"

#include "core/number.h"
#include "core/text.h"
#include "table/read.h"

#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define ORBITS NULL
static const char *const REDSHIFTS[] = {"U_gsf", "z_1", NULL};
static bool wants_values;

static peri_status describe_row(void *out, const peri_table_row *row, peri_error *error)
{
    (void)error;
    if (row->problem) {
        peri_text_printf(out, "line %ld: %s;", row->line, row->problem);
        return PERI_OK;
    }
    peri_text_printf(out, "%s %s", peri_number_quote(row->orbit.p).text,
                     peri_number_quote(row->orbit.e).text);
    if (row->has_a)
        peri_text_printf(out, " a=%s", peri_number_quote(row->orbit.a).text);
    if (row->has_x)
        peri_text_printf(out, " x=%s", peri_number_quote(row->orbit.x).text);
    const bool is_z = !row->values[0].is_present;
    if (wants_values)
        peri_text_printf(out, " %s%s %s", is_z ? "z " : "",
                         peri_number_quote(row->values[is_z].value).text,
                         peri_number_quote(row->values[is_z].error).text);
    peri_text_append(out, ";");
    return PERI_OK;
}

/* The table as "p e [U_gsf error];" for a good row and "line N: problem;" for a bad one, followed
 * by the notes if they are wanted. */
static char *describe_with(const char *text, const char *const *keys, const char *columns,
                           bool with_notes)
{
    peri_error error;
    peri_text out = {0};
    const peri_table_request request = {.columns = columns,
                                        .keys = keys,
                                        .keys_are_alternatives = true,
                                        .notes = peri_result_new(),
                                        .take_row = describe_row,
                                        .data = &out};
    wants_values = keys != NULL;
    if (peri_table_parse(&request, text, &error) != PERI_OK)
        peri_text_printf(&out, "refused: %s", error.message);
    for (slong i = 0; with_notes && peri_result_note(request.notes, i); i++)
        peri_text_printf(&out, " [%s]", peri_result_note(request.notes, i));
    peri_result_free(request.notes);
    return peri_text_release(&out);
}

static char *describe(const char *text, const char *const *keys)
{
    return describe_with(text, keys, NULL, false);
}

static const char *const SAME_ORBITS[] = {
    "p,e\n10,0.1\n12.5,0.25\n",
    "10,0.1\n12.5,0.25",
    "10 0.1\n  12.5\t\t0.25  \n",
    "0.1 10\n0.25 12.5\n",
    "E;P\n0,1;10\n0,25;12,5\n",
    "10\t0,1\n12,5\t0,25\n",
    "10 0,1\n12,5 0,25\n",
    "10, 0.1\n12.5, 0.25\n",
    "\"p\",\"e\"\n\"10\",\"0,1\"\n\"12,5\",\"0,25\"\n",
    "My 2 orbits of 2015\n\n,,\np,e,\n10,0.1,\n\n,,\n12.5,0.25,\n",
    "2015 survey\np e\n10 0.1\n12.5 0.25\n",
    "Orbits\n10 0.1 # the first\n% a remark\n12.5 0.25\n",
    "# values of p and e\n10 0.1\n12.5 0.25\n",
    "# e p\n# a remark\n0.1 10\n0.25 12.5\n",
    "# E, e, p\n0.9 0.1 10\n0.9 0.25 12.5\n",
    "p (M)  Eccentricity\n1.0D+01 1.*^-1\n12.5`20 1/4\n",
    "p,e\n10,0.1\ne,p\n0.25,12.5\n",
    ",name,p,e\n0,\"a, \"\"b\"\"\nc\",10,0.1\n1,,12.5,0.25\n",
    "| p | e |\n|---|---|\n| 10 | 0.1 |\n| 12.5 | 0.25 |\n",
    "\\begin{tabular}{ll}\n$p$ & $e$ \\\\\n\\hline\n10 & $0.1$ \\\\\n12.5 & 0.25\n\\end{tabular}\n",
    "{{10, 0.1},\n {12.5, 0.25}}\n",
    "{{10,0.1},{12.5,0.25}}",
    "[[\"p\", \"e\"], [10, 0.1],\n [12.5, 0.25]]\n",
    "data = {{10, 0.1},\n {12.5,\n 0.25}};\n",
    "Out[3]= {{1.*10^1, 1.*10^-1}, {12.5, 1/4}}",
    "array([[10. ,  0.1],\n       [12.5,  0.25]], dtype=float64)",
    "[[10.    0.1 ]\n [12.5   0.25]]\n",
    "orbits = [(10, 0.1),  # near\n (np.float64(12.5), 0.25)]",
    "A = [10 0.1; 12.5 0.25];",
    "A = [\n10 0.1\n12.5 0.25\n];",
    "(* two *) {10, 0.1}, {12.5, 0.25}",
    "10 & 0.1 \\\\ \\hline 12.5 & 0.25 \\\\[2pt] % 3\n",
    "      p     e\n0  10.0  0.10\n1  12.5  0.25\n\n[2 rows x 2 columns]\n",
    "\"p\" \"e\"\n\"1\" 10 0.1\n\"2\" 12.5 0.25\n",
    "p,ecc,E\n10,0.1,0.976\n12.5,0.25,0.98\n",
    "p,e,e\u00B2\n10,0.1,0.01\n12.5,0.25,0.0625\n",
    "p,e,inclination\n10,0.1,0\n12.5,0.25,0\n",
    "p,e\n(M),(none)\n10,0.1\n12.5,0.25\n",
    "[{\"p\": 10, \"e\": 0.1}, {\"e\": \"1/4\", \"p\": 12.5}]",
    "{\"p\": 10, \"e\": 0.1}\n{\"p\": 12.5, \"e\": 0.25}\n",
    "# Column 1: e\n# Column 2: run\n# Column 3: p\n0.1 7 10\n0.25 8 12.5\n",
    "{{e, p}, {0.1, 10}, {0.25, 12.5}}",
    "\\begin{tabular}{cc} 10 & 0.1 \\\\ \\cline{1-2} 12.5 & 0.25 \\end{tabular}",
    "i,p,e,cos(iota)\n1,10,0.1,1\n2,12.5,0.25,1\n",
    "{\"p\": [10, 12.5],\n \"e\": [0.1, 0.25]}",
    "{\"name\":{\"0\":\"a\",\"1\":\"b\"},\"p\":{\"0\":10,\"1\":12.5},\"e\":{\"0\":0.1,\"1\":0.25}}",
    "[(np.float64(10.0), np.float64(0.1)), (np.float64(12.5), np.float64(0.25))]",
    "q,p,e,y,Y0,Q\n1e-5,10,0.1,0.09,1,0\n1e-5,12.5,0.25,0.07,1,\n",
    "# q = 1e-5, a = 0.0, x = 0.3, E = 0.9\n# p e\n10 0.1\n12.5 0.25\n",
    "sep=;\np;e\n10\u00A0;0.1\n12.5;0.25\n",
};

START_TEST(layouts_give_the_same_orbits)
{
    char *found = describe(SAME_ORBITS[_i], ORBITS);
    ck_assert_str_eq(found, "10 0.1;12.5 0.25;");
    peri_string_free(found);
}
END_TEST

static const char *const SAME_REDSHIFT[] = {
    "p,e,U_gsf,U_gsf_error,U_0,U_0_error,U_gsf_bound\n10,0.1,-0.1277540,3e-7,1.2,1e-9,estimated\n",
    "# p e U_gsf U_gsf_error\n10 0.1 -0.1277540 3e-7\n",
    "10 0.1 -0.1277540 3e-7\n",
    "10 0.1 \u22120.1277540(3)\n",
    "10 0.1 -1.277540(3)e-1\n",
    "10 0.1 -0.12775400(30)\n",
    "$10$ & $0.1$ & $-1.277540(3) \\times 10^{-1}$ \\\\\n",
    "10 0.1 -0.127754 \u00B1 3e-7\n",
    "p,e,u1,u1_err\n10,0.1,-0.127754,3e-7\n",
    "p,e,z1,error,U,unc\n10,0.1,0.09,1e-9,-0.127754,3e-7\n",
    "p,e,U,l_max,error\n10,0.1,-0.127754,15,3e-7\n",
    "p,e,sigma(U),U,E\n10,0.1,3e-7,-0.127754,0.9\n",
    "p e Delta U error\n10 0.1 -0.127754 3e-7\n",
    "10 0.1 -0.127754+-3e-7\n",
    "10 & 0.1 & $-$0.1277540(3) \\\\\n",
    "10 0.1 -1.27754\u00D710^-1 3 * 10^(-7)\n",
    ("{\"orbits\": [{\"p\": \"10\", \"e\": \"0.1\",\n\"U_gsf\": {\"value\": \"-0.127754\", "
     "\"error\": \"3e-7\", \"bound\": \"estimated\"}, \"notes\": [\"a\"]}], \"failures\": []}"),
    "p,e,U,\u03B4U\n10,0.1,-0.127754,3e-7\n",
    "p,e,U,\u0394U,error\n10,0.1,1.2,-0.127754,3e-7\n",
    "p,e,U\n10,0.1,(-1.27754 \u00B1 0.000003)e-1\n",
    "10 0.1 (-1.27754+/-0.000003)e-01\n",
    "p e U dU\n10 0.1 -0.127754 3e-7\n",
    "10 0.1 -0.127754 +- 3e-7\n",
    "10 & 0.1 & $-0.127\\,754 \\pm 3e-7$ \\\\\n",
    "Error;u_GSF;e;p\n3,0E-07;-0,127754;0,1;10\n",
    "p e U error\n10 0.1 -1.27754`30*^-1 3.D-7\n",
    "$p$ & $e$ & $\\langle U \\rangle_{\\rm gsf}$ \\\\\n10 & 0.1 & $-0.1277540(3)$ \\\\\n",
};

START_TEST(spellings_give_the_same_redshift)
{
    char *found = describe(SAME_REDSHIFT[_i], REDSHIFTS);
    ck_assert_str_eq(found, "10 0.1 -0.127754 3e-7;");
    peri_string_free(found);
}
END_TEST

static const struct {
    const char *const *keys;
    const char *text, *expected;
} CASES[] = {
    {REDSHIFTS, "10 0.1 -0.12770\n", "10 0.1 -0.1277 1e-5;"},
    {REDSHIFTS, "10 0.1 -0.1250000001`3\n", "-0.1250000001 0.0001250000001;"},
    {REDSHIFTS, "r0,U_gsf,last_digit\n5,-0.466,1e-3\n", "5 0 -0.466 0.001;"},
    {REDSHIFTS, "p,e,z_1\n10,0.1,0.09\n", "10 0.1 z 0.09 0.01;"},
    {REDSHIFTS, "# p e H\n10 0.1 0.09\n", "refused: line 1: the header 'p e H': names no column"},
    {REDSHIFTS, "p,e,U,error (relative)\n10,0.1,-0.125,1e-6\n", "-0.125 1.25e-7;"},
    {REDSHIFTS, "p,e,U,dTr_EL,dTr_EL_error\n10,0.1,-0.125,0.5,1e-6\n", "-0.125 0.001;"},
    {REDSHIFTS, "p,e,U,dU/U\n10,0.1,-0.125,1e-6\n", "-0.125 1.25e-7;"},
    {REDSHIFTS, "p,e,U,rel_err_U\n10,0.1,-0.125,1e-6\n", "-0.125 1.25e-7;"},
    {REDSHIFTS, "p,e,U,error [%]\n10,0.1,-0.125,1e-4\n", "-0.125 1.25e-7;"},
    {REDSHIFTS, "p,e,U,z1,error\n10,0.1,-0.125,0.09,1e-4\n", "may or may not be the error"},
    {REDSHIFTS, "p,e,U,error (1e-9)\n10,0.1,-0.125,3\n", "may or may not be the error"},
    {REDSHIFTS, "p,e,U (10^-3)\n10,0.1,-125.1\n", "names no column U_gsf"},
    {REDSHIFTS, "p,e,-U\n10,0.1,0.125\n", "names no column U_gsf"},
    {REDSHIFTS, "# Format:\n# r0/M    \\DeltaU * (M/m)    spin * (M/m)\n9\t-0.15\t-0.5\n",
     "9 0 -0.15 0.01;"},
    {REDSHIFTS, "# r0/M    Delta U\n9 -0.15\n", "9 0 -0.15 0.01;"},
    {REDSHIFTS, "#r0/M\ta=-0.5M\t\ta=0.5M\n5\t\t-   \t-0.31\n8   -0.20\t-0.16\n",
     "5 0 a=0.5 -0.31 0.01;8 0 a=-0.5 -0.2 0.01;8 0 a=0.5 -0.16 0.01;"},
    {ORBITS, "name,p,e\nA,10,0.1\nTotal,10,0.1\n", "10 0.1;line 3: a row labelled 'Total'"},
    {ORBITS, "p,e,i (deg)\n10,0,30\n", "it seems to define the orbit"},
    {ORBITS, "# spin 0.9\np,e\n10,0\n", "seems to state a spin"},
    {ORBITS, "# 1/y F_0\n# from a paper\n9 0.25\n", "refused: line 1: the header '1/y F_0'"},
    {ORBITS, "p,e\n10,0\n\\foo 20,0\n", "10 0;line 3: p: "},
    {ORBITS, "0.9 10 0 1\n", "refused: there is no header"},
    {ORBITS, "10 0.9 0.1\n", "refused: there is no header"},
    {ORBITS, "9999 6.4e-20 -4.9e-30\n", "refused: there is no header"},
    {ORBITS, "10 0.1 12 label\n", "10 0.1;"},
    {ORBITS, "p,1-e\n10,0.1\n", "refused: line 1: the header"},
    {ORBITS, "a,p,e,x\n0.9,10,0,1\n", "10 0 a=0.9 x=1;"},
    {ORBITS, "p\te\tspin (a/M)\n10\t0\t0.9\n", "10 0 a=0.9;"},
    {ORBITS, "p,e,theta_inc\n10,0,30\n", "line 2: theta_inc: it seems to define the orbit"},
    {ORBITS, "# Kerr, a = 0.9\np,e\n10,0\n", "refused: line 1: 'Kerr, a = 0.9' seems to state"},
    {ORBITS, "{\"a\": 0.9, \"orbits\": [{\"p\": 10, \"e\": 0}]}", "must stand in each orbit's own"},
    {ORBITS, "# r_Omega/M  tide_1  tide_2\n9  0.25  -0.5\n", "9 0;"},
    {ORBITS, "# r_Omega/M  tide_1\n9\t0.25\t-0.5\n", "9 0;"},
    {ORBITS, "# 1/y  tide_1  tide_2\n9  0.25  -0.5\n", "refused: line 1: the header '1/y  tide_1"},
    {ORBITS, "# p e\n9 0.2\n# 1/y  F_0\n9  0.25\n", "refused: line 3: the header '1/y"},
    {ORBITS, "p,e\u00B2\n20,0.04\n", "refused: line 1: the header 'p,e\u00B2': must name"},
    {ORBITS, "r0,e^2\n20,0.04\n", "line 2: e^2: it seems to define the orbit"},
    {ORBITS, "1/p,e\n20,0.04\n", "refused: line 1: the header"},
    {ORBITS, "p,e (%)\n20,0.5\n", "refused: line 1: the header"},
    {ORBITS, "p,E,L\n20,0.97,4.8\n", "refused: line 1: the header"},
    {ORBITS, "P,E,L\n20,0.97,4.8\n", "refused: line 1: the header"},
    {ORBITS, "p,e,p_exact\n13.33333333,0,40/3\n14,0,40/3\n", "40/3 0;line 3: p_exact: it does not"},
    {ORBITS, "{{10, 0.1}, {20, 0.2", "10 0.1;line 1: e: '0.2...' is not"},
    {ORBITS, "[[10, 0.1],\n ...,\n [20, 0.2]]", "10 0.1;line 2: "},
    {REDSHIFTS, "10 0.1 -0.12 -1e-3\n", "line 1: the error of U_gsf is negative"},
    {REDSHIFTS, "p,e,U,error\n10,0.1,-0.1\n", "line 2: U_gsf_error: the value is missing"},
    {REDSHIFTS, "10 0.1 -0.12(3)4\n", "line 1: U_gsf: '-0.12(3)4' is not a number"},
    {ORBITS, "10x 0.1\n20 0.2\n", "line 1: p: '10x' is not a number"},
    {ORBITS, "nan,0.1\n20,0.2\n", "line 1: p: 'nan' is not a number"},
    {ORBITS, "p,e\n#N/A,0.1\n20,0.2\n", "line 2: p: '#N/A' is not a number"},
    {ORBITS, "p,e\n10,\n\n20,0.2\n", "line 2: e: the value is missing;20 0.2;"},
    {ORBITS, "p,e\n10,1/0\n", "line 2: e: '1/0' divides by zero"},
    {ORBITS, "p,e\n10,0.37-0.09i\n", "line 2: e: '0.37-0.09i' is not a number"},
    {ORBITS, "p,e\n1e999999999,0\n", "line 2: p: the exponent"},
    {ORBITS, "p,e\n10,0,1\n", "line 2: '10 ...' has 3 cells where the header has 2"},
    {ORBITS, "10,0,1\n", "line 1: the commas are ambiguous"},
    {ORBITS, "10\n20 0.1\n30 0.2\n", "other rows have 2;20 0.1;30 0.2;"},
    {ORBITS, "p;e\n1.000;0,1\n", "line 2: p: '1.000' is ambiguous"},
    {ORBITS, "p\te\n1,000\t0.1\n", "line 2: p: '1,000' is ambiguous"},
    {ORBITS, "p;e\n7,125;0,1\n", "7.125 0.1;"},
    {ORBITS, "p,e,p\n10,0.1,20\n", "columns 1 and 3 could both be p"},
    {ORBITS, "a,b\n10,0.1\n", "refused: line 1: the header 'a,b': must name"},
    {ORBITS, "p x\n10 0.1\n", "refused: line 1: the header 'p x': must name"},
    {ORBITS, "{{10,0},{x,0},\n{y,0}}", "10 0;line 1: p: 'x'"},
    {ORBITS, "{{10,0},{20,0},\n{y,0}}", "20 0;line 2: p: 'y'"},
    {ORBITS, "{\"p\": [10, 20], \"e\": [0]}", "each orbit must be an object"},
    {ORBITS, "{\"p\": {\"0\": 10, \"1\": 20}, \"e\": {\"1\": 0, \"0\": 0.1}}",
     "every member a column"},
    {ORBITS, "array([[10, 0.1],\n ...,\n [20, 0.2]])", "10 0.1;line 2: p: '...' is not a number"},
    {ORBITS, "p,e,A\n10,0,0.3\n", "line 2: A: it seems to define the orbit"},
    {ORBITS, "P,E,A\n10,0,0.3\n", "10 0 a=0.3;"},
    {ORBITS, "q,p,e\n0.9,10,0\n", "line 2: q: it seems to define the orbit"},
    {ORBITS, "a,p0,e0,Y0\n0.9,10,0,0.5\n", "line 2: Y0: it seems to define the orbit"},
    {ORBITS, "a,p,e,Q\n0.9,10,0,3\n", "line 2: Q: it seems to define the orbit"},
    {ORBITS, "r,e\n10,0\n10,0.1\n", "10 0;line 3: 'r' is the radius of a circular orbit"},
    {ORBITS, "p (r_s),e\n10,0\n", "refused: line 1: the header"},
    {ORBITS, "# e = 0.3\n# r0\n10\n", "refused: line 1: 'e = 0.3' seems to state an eccentricity"},
    {ORBITS, "# x = 0.5\na,p,e\n0.9,10,0\n", "seems to state an inclination"},
    {ORBITS, "# inclination: 30 deg\na,p,e\n0.9,10,0\n", "seems to state an inclination"},
    {ORBITS, "# x = 1.0, iota = 0.\na,p,e\n0.9,10,0\n", "10 0 a=0.9;"},
    {ORBITS, "# a = 0,9\np;e\n10;0,1\n", "refused: line 1: 'a = 0,9' seems to state a spin"},
    {ORBITS, "# x = 1/2\na,p,e\n0.9,10,0\n", "seems to state an inclination"},
    {ORBITS, "# a = 0, x = 1.\np,e\n10,0\n", "10 0;"},
    {ORBITS, "p e # a = 0.9\n10 0\n", "refused: line 1: 'p e # a = 0.9' seems to state a spin"},
    {ORBITS, "data = [[10, 0], # spin 0.9\n[12, 0]]\n", "seems to state a spin"},
    {ORBITS, "\\caption{$a=0.9$}\np & e \\\\\n10 & 0 \\\\\n", "seems to state a spin"},
    {ORBITS, "p & e \\\\\n\\multicolumn{2}{c}{$\\hat{a} = 0.9$} \\\\\n10 & 0 \\\\\n",
     "refused: line 2: '"},
    {ORBITS, "p,e,chi,r,ur\n10,0,0.5,10,0\n", "10 0;"},
    {ORBITS, "# A run\n# a: 0.9\np,e\n10,0\n", "refused: line 2: 'a: 0.9' seems to state a spin"},
    {ORBITS, "#a\t=\t\"0.9\"\np,e\n10,0\n", "seems to state a spin"},
    {ORBITS, "(* a -> 0.9 *)\n{{10, 0}}\n", "seems to state a spin"},
    {ORBITS, "# Kerr, a\u22480.9\np,e\n10,0\n", "seems to state a spin"},
    {ORBITS, "a,0.9,\np,e\n10,0\n", "seems to state a spin"},
    {ORBITS, "# Panel a: 2 orbits, to a 0.5 percent\nrun,p,e\na,10.5,0\n", "10.5 0;"},
    {ORBITS, "// orbits\n[{\"p\": 10, \"e\": 0}]", "line 1: JSON can hold no comments"},
    {ORBITS, "```json\n{\"p\": 10, \"e\": 0}\n```\n", "line 1: JSON can hold no comments"},
    {ORBITS, "[{\"p\": 10, \"e\": 0},\n]", "line 2: the JSON is malformed"},
    {ORBITS, "run p e\na1 10.5 0\n", "10.5 0;"},
    {ORBITS, "p,e\n", "refused: the table has no rows"},
    {ORBITS, "", "refused: the table has no rows"},
};

START_TEST(doubtful_tables_name_the_line_and_cause)
{
    char *found = describe(CASES[_i].text, CASES[_i].keys);
    ck_assert_msg(strstr(found, CASES[_i].expected), "'%s' lacks '%s'", found, CASES[_i].expected);
    peri_string_free(found);
}
END_TEST

static const struct {
    const char *const *keys;
    const char *columns, *text, *expected;
} NOTED[] = {
    {ORBITS, NULL, "p,e\n10,0\n", "10 0;"},
    {ORBITS, NULL, "p,ecc,E\n10,0,1\n", "10 0; [read 'ecc' as e] [passed over the column 'E']"},
    {ORBITS, NULL, "0 10 -0.129\n",
     "10 0; [found no header, so took the columns for e, p, and passed over the 1 after them; "
     "--columns names them]"},
    {ORBITS, NULL, "Run 7\np;e\n#9;0\n10;0,5\n",
     "10 0.5; [passed over line 1, 'Run 7'] [passed over 1 row in comments, from line 3] [read "
     "commas in numbers as decimal marks]"},
    {ORBITS, "a=0.9", "# a = 0.9\np,e\n10,0\n", "10 0 a=0.9;"},
    {REDSHIFTS, "p,-,z_1,z_1_error,e=0", "y,f,g,h\n10,1,0.09,1e-3\n",
     "10 0 z 0.09 0.001; [--columns replaces the header 'y,f,g,h']"},
    {ORBITS, "p,e", "10 0 0.9\n", "line 1: '10 ...' has 3 cells where the list of columns has 2;"},
    {ORBITS, "e=0", "p,e\n10,0\n", "refused: line 1: the header 'p,e': e is given twice"},
};

START_TEST(guesses_are_said_and_can_be_overruled)
{
    char *found = describe_with(NOTED[_i].text, NOTED[_i].keys, NOTED[_i].columns, true);
    ck_assert_str_eq(found, NOTED[_i].expected);
    peri_string_free(found);
}
END_TEST

START_TEST(any_text_gives_rows_or_a_refusal)
{
    static const char *const PIECES[] = {
        "p", "e",  "U", "10", "0.1",  ",",       ";",   " ",     "\t", "\n", "\n",
        "#", "\"", "(", "3)", "`",    "|",       "+/-", "\\",    "$",  "{",  "},{",
        "]", "[",  "=", "a",  "\\\\", "{\"p\":", "10^", "error", "r0", "(*", "*)"};
    flint_rand_t state;
    peri_rand_init(state);
    for (int trial = 0; trial < 5000; trial++) {
        peri_text text = {0};
        for (ulong n = 1 + n_randint(state, 30); n > 0; n--)
            peri_text_append(&text, PIECES[n_randint(state, COUNT(PIECES))]);
        char *found = describe(text.data, trial % 2 ? ORBITS : REDSHIFTS);
        if (!*found)
            ck_abort_msg("trial %d: no rows and no refusal", trial);
        peri_string_free(found);
        peri_text_clear(&text);
    }
    peri_rand_clear(state);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, layouts_give_the_same_orbits, 0, COUNT(SAME_ORBITS));
    tcase_add_loop_test(tests, spellings_give_the_same_redshift, 0, COUNT(SAME_REDSHIFT));
    tcase_add_loop_test(tests, doubtful_tables_name_the_line_and_cause, 0, COUNT(CASES));
    tcase_add_loop_test(tests, guesses_are_said_and_can_be_overruled, 0, COUNT(NOTED));
    tcase_add_test(tests, any_text_gives_rows_or_a_refusal);
}
