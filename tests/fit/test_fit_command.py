"""`periastra fit` on the paper's table, on tables of our own, and on bad ones."""
import unittest
from decimal import Decimal, localcontext
from fractions import Fraction

from command import ROOT, CommandTest, error, run

TABLE2 = (ROOT / "data/akcay2015-table2.csv").read_text()
ROWS = [line.split(",") for line in TABLE2.splitlines() if line[0].isdigit()]
ZETA_3 = Decimal("1.20205690315959428539973816151144999076498629234049888179227")

# Munna and Evans, arXiv:2203.13832, expanded in e.
PUBLISHED = {
    "b_4": "-345.3178496377304709160443484164681497392",
    "b_4_log": "296/15",
    "b_5": "-1575.580013908860994601568013457325601339",
    "b_5_log": "-8696/105",
}


def table(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


class FitTest(CommandTest):
    def fit(self, *words, **options):
        return {row["name"]: row for row in self.json("fit", *words, **options)["coefficients"]}

    def test_the_papers_table_gives_table_iv(self):
        for method in "joint", "two-stage":
            found = self.fit("--paper", "--circular", "--known", "lower", "--method", method,
                             "--order", 3)
            for name, exact, widest in (("b_1", 4, 0.01), ("b_2", 7, 0.4), ("c_1", -2, 0.3),
                                        ("b_3", "-14.3120973", 30)):
                self.assert_covers(found[name]["value"], exact)
                self.assertLess(error(found[name]["value"]), widest)
            for row in found.values():
                self.assert_covers(row["value"], row["derived"], "1e-7")

    def test_wide_orbits_give_the_published_coefficients(self):
        orbits = self.output("scan", "-p", "1e4:1e6:log5", "-e", "0,0.001", "--digits", 34,
                             "--format", "csv", "--threads", 1)
        found = self.fit("-", "--known", "3pn", "--exact", input=orbits)
        for name, exact in PUBLISHED.items():
            self.assert_covers(found[name]["value"], exact)
        self.assertLess(error(found["b_4"]["value"]), 0.5)
        self.assertNotIn("closed_form", found["b_4"])

    def test_other_layouts_give_the_same_fit(self):
        rows = ROWS[::3]
        expected = self.output("fit", "-", input=table(rows))
        european = "Table II\r\nERROR;u_gsf;E;P\r\n" + table((r[::-1] for r in rows), ";")
        done = run("fit", "-", input=european.replace(".", ",").replace("-", "−"),
                   encoding="utf-8")
        self.assertEqual(done.stdout, expected, done.stderr)

    def test_the_value_has_the_digits_of_the_brief_form(self):
        for row in self.fit("--paper", "--known", 0, "--order", 3, "--e-order", 2).values():
            digits, count, exponent = row["brief"].replace(")", "(").split("(")
            self.assertLessEqual(abs(Decimal(row["value"]["value"]) - Decimal(digits + exponent)),
                                 int(count) * Decimal(1).scaleb(
                                     Decimal(digits + exponent).as_tuple().exponent) / 10)

    def test_our_exports_and_z_1_give_the_same_fit(self):
        scan = "scan", "-p", "100/3,100,300,1000", "-e", 0, "--digits", 9, "--threads", 1
        written = {form: self.output(*scan, "--format", form)
                   for form in ("csv", "json", "dat", "latex")}
        written["z_1"] = written["csv"].replace("U_gsf", "other")
        for form, text in written.items():
            with self.subTest(form):
                found = self.fit("-", "--known", 0, input=text)["a_1"]["value"]
                self.assert_covers(found, -2)
                self.assertLess(error(found), 0.01)

    def test_our_own_columns_get_no_note(self):
        scan = ["scan", "--quantity", "redshift,flux", "-p", "100,200,400", "-e", 0, "--digits", 6]
        for form in "dat", "json", "csv":
            orbits = self.output(*scan, "--format", form)
            self.assertEqual(run("fit", "-", input=orbits).stderr, "")
        done = run("fit", "-", input=orbits.replace("U_0_bound", "mine"))
        self.assertRegex(done.stderr, "passed over the column 'mine'$")

    def test_guesses_are_said_and_columns_can_be_named(self):
        text = table([["y", "w", "v", "s"]] + ROWS[::5])
        self.assert_refused("the header 'y,w,v,s'", "fit", "-", input=text)
        done = run("fit", "-", "--columns", "p,ecc,U_gsf,U_gsf_error", input=text)
        self.assertEqual(done.stdout, self.output("fit", "-", input=table(ROWS[::5])))
        self.assertIn("read 'ecc' as e", done.stderr)
        self.assert_refused("line 2: the spin is a = 0.9", "fit", "-",
                            input="a,p,e,U\n0.9,10,0,-0.114\n")

    def test_a_term_outside_the_model_is_noticed_and_can_be_added(self):
        with localcontext() as context:
            context.prec = 60
            text = table([str(p), "0", format(-1 / p + 3 * ZETA_3 / p**2 / p.sqrt(), ".49e")]
                         for p in (Decimal(10)**n for n in range(3, 23)))
        done = run("fit", "-", input=text)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("cannot describe", done.stderr)
        found = self.fit("-", "--halves-from", "1.5", "--basis", "1, zeta(3)", input=text)
        self.assertEqual(found["a_1.5"]["closed_form"], "3*zeta(3)")
        self.assertEqual(found["a_1"]["closed_form"], "0")

    def test_a_wrong_digit_is_traced_to_its_line(self):
        rows = [row[:] for row in ROWS]
        rows[80][2] = str(float(Fraction(rows[80][2]) + Fraction(1, 10**5)))
        done = run("fit", "-", input=table(rows))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("(line 81)", done.stderr)

    def test_strong_field_points_are_left_out_with_a_note(self):
        found = self.json("fit", "-", input=table([["5", "0", "-0.46665", "1e-5"]] + ROWS[::5]))
        self.assertEqual(found["points"], len(ROWS[::5]))
        self.assertIn("left out 1", found["notes"][0])

    def test_another_quantity_and_a_vain_search_get_notes(self):
        positive = table([p, e, U[1:], bar] for p, e, U, bar in ROWS[::3])
        notes = self.json("fit", "-", "--exact", input=positive)["notes"]
        self.assertEqual(len(notes), 2)
        self.assertIn("a_0 differs from its derived value, -1,", notes[0])
        self.assertIn("no closed form", notes[1])

    def test_assumed_errors_get_a_note(self):
        found = self.json("fit", "-", input=table([["p", "e", "U_gsf", "bar"]] + ROWS[::8]))
        self.assertIn("16 of the points state no error", found["notes"][0])

    def test_refusals(self):
        self.assert_refused("name a table", "fit")
        self.assert_refused("a fraction needs an error", "fit", "-", input="10 0 -1/8\n")
        self.assert_refused("no-such.csv: cannot be read", "fit", "no-such.csv")
        self.assert_refused("line 2: e: 'x'", "fit", "-", input="10 0 -0.129\n20 x -0.05\n")
        self.assert_refused("line 1: ", "fit", "-", input="10 1.5 -0.129\n")
        self.assert_refused("line 1: ", "fit", "-", input="6.4 0.2 -0.129\n")
        self.assert_refused("no column U_gsf", "fit", "-", input="p e H\n10 0 0.09\n")
        self.assert_refused("determine no coefficient", "fit", "-", "--known", 3,
                            input="1000 0.1 -0.00099\n")
        self.assert_refused("no term", "fit", "--paper", "--known", 3, "--order", 2)
        self.assert_refused("from 0 to 20", "fit", "--paper", "--known", 21)


if __name__ == "__main__":
    unittest.main()
