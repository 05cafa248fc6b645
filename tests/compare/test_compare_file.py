"""`periastra compare FILE`."""
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import CommandTest, error, run

# Dolan et al., arXiv:1406.4890, Table III.
U_AT_10 = "-0.12912227439204946"


class CompareFileTest(CommandTest):
    def compare(self, text, *words):
        return self.json("compare", "-", "--threads", 1, *words, input=text)

    def test_distances_are_in_their_errors_at_digits_that_suit_them(self):
        found = self.compare(f"# r0/M    Delta U\n10 {U_AT_10}\n10 -0.12913(2)\n10 -0.1291(0)\n"
                             "10 -0.129100(2)\n")
        self.assertEqual([found[key] for key in ("values", "within_1", "beyond_3")], [4, 3, 1])
        for row in found["comparisons"]:
            theirs, bar = Fraction(row["theirs"]), Fraction(row["theirs_error"])
            self.assert_covers(row["ours"], U_AT_10, "1e-17")
            self.assert_covers(row["difference"], theirs - Fraction(U_AT_10), "1e-17")
            self.assert_covers(row["bars"], (theirs - Fraction(U_AT_10)) / bar,
                               Fraction("1e-17") / bar)
            self.assertLess(error(row["bars"]), 0.02)

    def test_any_quantity_agrees_with_its_own_export(self):
        for words, keys in (
            (["flux"], {"Edot_inf", "Ldot_hor"}),
            (["orbit"], {"E", "L", "Omega_r", "r_max"}),
            (["redshift"], {"U_gsf", "z_1", "U_0"}),
            (["mode", "-l", 2, "-m", 2, "-n", 1], {"Edot_inf", "H", "C_inf_re", "C_inf_im"}),
            (["modes", "--lmax", 2, "--nmax", 0], {"Edot_inf", "H", "A_re"}),
        ):
            for form in "csv", "json":
                with self.subTest(words[0], form=form):
                    found = self.compare(self.output(*words, "-p", "100/3", "-e", "0.1",
                                                     "--digits", 5, "--format", form))
                    rows = found["comparisons"]
                    self.assertLessEqual(keys, {row["key"] for row in rows})
                    self.assertEqual({row["p"] for row in rows}, {"100/3"})
                    self.assertEqual(found["beyond_3"], 0)
                    self.assertTrue(all(abs(float(row["bars"]["value"])) < 1.02 for row in rows))

    def test_a_scan_of_one_mode_is_compared_with_that_mode(self):
        for form in "dat", "latex":
            found = self.compare(self.output(*"scan --quantity mode -p 50 -e 0 -l 2 -m 1".split(),
                                             "--digits", 4, "--format", form))
            self.assertLessEqual({"Edot_inf", "A_im"}, {row["key"] for row in found["comparisons"]})
            self.assertEqual(found["beyond_3"], 0)

    def test_z_1_comes_from_the_redshift_also_with_spin(self):
        table = self.output("redshift", "-a", "0.5", "-p", 100, "-e", 0, "--digits", 4, "--format",
                            "csv")
        self.assertIn("z_1", {row["key"] for row in self.compare(table)["comparisons"]})

    def test_columns_digits_and_a_store(self):
        with tempfile.TemporaryDirectory() as folder:
            store = Path(folder) / "orbits.db"
            words = "--columns", "r0,-,U_gsf", "--digits", 6, "--store", store
            first = self.compare(f"10 7 {U_AT_10}\n", *words)
            self.assertEqual(first["digits"], 6)
            self.assertEqual(self.compare(f"10 7 {U_AT_10}\n", *words), first)
            self.assertTrue(store.exists())

    def test_options_of_the_sums_leave_the_geodesic_alone(self):
        found = self.compare("p e U_gsf U_0\n10 0 -0.1291 1.195\n", "--lmax", 12)
        self.assertEqual([found["values"], found["within_1"]], [2, 2])

    def test_an_exact_zero_has_no_error(self):
        found = self.compare("p e edot edot_error\n14 0 0 0\n14 0.01 0 0\n")
        self.assertEqual([found[key] for key in ("values", "within_1", "beyond_3")], [2, 1, 1])
        self.assertEqual([row["theirs_error"] for row in found["comparisons"]], ["0", "0"])
        self.assertNotIn("notes", found)

    def test_a_bad_row_is_named_and_the_others_are_compared(self):
        done = run("compare", "-", input="p,e,E\n10,0,0.95618\n5,0.5,0.9\n10,x,0.9\n")
        self.assertEqual(done.returncode, 1)
        self.assertIn("0.95618", done.stdout)
        self.assertIn("line 3: orbit: ", done.stderr)
        self.assertIn("line 4: e: 'x'", done.stderr)

    def test_spin_is_used_or_refused(self):
        done = run("compare", "-", input="a,p,e,x,E\n0.9,10,0,1,0.95618\n")
        self.assertNotRegex(done.stdout, r"within_1 +1")

    def test_refusals(self):
        self.assert_refused("names no column", "compare", "-", input="p,e,tide\n10,0,0.1\n")
        self.assert_refused("--columns r0,Edot_inf", "compare", "-", input="10 6e-5 1e-8\n")
        self.assert_refused("no row", "compare", "-", input="p,e,U\n2,0,-0.1\n")
        self.assert_refused("not both", "compare", "-", "-p", 10, input="")
        self.assert_refused("need a table", "compare", "-p", 10, "-e", 0, "--columns", "p,e")


if __name__ == "__main__":
    unittest.main()
