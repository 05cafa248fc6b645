"""Scans and stores of quantities other than the redshift."""
import unittest
from fractions import Fraction

from command import run, value
from scanning import ScanTest, query, rows

ORBITS = ["-p", "5,100", "-e", "0", "--digits", 6]
MODE = ["-l", 2, "-m", 1, "-n", 0]


class Quantities(ScanTest):
    def test_each_row_is_what_the_command_gives(self):
        for name, inputs in ("flux", []), ("orbit", []), ("mode", MODE):
            scan = ["scan", "--quantity", name, *ORBITS, *inputs]
            singles = [self.json(name, "-p", p, *ORBITS[2:], *inputs) for p in (5, 100)]
            for _ in "computed", "stored":
                self.assertEqual(self.json(*scan, "--store", self.store)["orbits"], singles)

    def test_several_quantities_share_a_row(self):
        joined = rows(self.output("scan", "--quantity", "orbit,flux,redshift", *ORBITS))
        for name in "orbit", "flux", "redshift":
            alone = rows(self.output("scan", "--quantity", name, *ORBITS))
            for row, expected in zip(joined, alone, strict=True):
                self.assertEqual({key: row.get(f"{name}_{key}", row.get(key)) for key in expected},
                                 expected)
        self.assertEqual([row["T_r"] == "" for row in joined], [True, False])

    def test_an_option_goes_to_those_that_honour_it(self):
        done = run("scan", "--quantity", "orbit,flux", "-p", 10, "-e", 0, "--lmax", 3)
        self.assertEqual((done.returncode, rows(done.stdout)[0]["l_max"]), (1, "3"))
        self.assertIn("p = 10, e = 0: flux: ", done.stderr)

    def test_every_command_is_answered_by_its_store(self):
        for words in ("flux -p 100 -e 0", "orbit -p 10 -e 0.3 --chi pi/2",
                      "orbit --omega-r 0.018 --omega-phi 0.03", "radial -l 2 --omega 0.1 -r 5,6"):
            stored = [*words.split(), "--store", self.store]
            first, contents = self.json(*stored), self.store.read_bytes()
            self.assertEqual([first, self.json(*stored)], [self.json(*words.split())] * 2)
            self.assertEqual(self.store.read_bytes(), contents)

    def test_a_result_never_answers_for_another_spin_or_inclination(self):
        orbit = ["orbit", "-p", 12, "-e", 0.2, "--store", self.store]
        energies = {self.json(*orbit, *words.split())["E"]["value"]
                    for words in ("", "-a 0.0 -x 1", "-a 0.9", "-a 9/10", "-a -0.9", "-a .9 -x .5")}
        self.assertEqual(len(energies), 4)
        self.assertEqual(query(self.store, "SELECT inputs FROM records"),
                         [("",), ("a=-0.9;",), ("a=0.9;",), ("a=0.9;x=0.5;",)])

    def test_grids_follow_the_separatrix(self):
        scan = ["scan", "--quantity", "orbit", "--dp", "1e-20,2", "-e", "0.5,0.25", "--digits", 50]
        self.assertEqual([row["p"] for row in rows(self.output(*scan))],
                         ["7.00000000000000000001", "6.50000000000000000001", "9", "8.5"])
        orbits = self.json(*scan, "-a", "0.9,-0.3", "-x", "0.5")["orbits"]
        self.assertEqual([orbit["a"] for orbit in orbits], ["0.9"] * 4 + ["-0.3"] * 4)
        for orbit, dp in zip(orbits, ["1e-20", "1e-20", "2", "2"] * 2, strict=True):
            distance = Fraction(orbit["p"]) - value(orbit["separatrix"])
            self.assertAlmostEqual(distance / Fraction(dp), 1, places=14)

    def test_a_key_has_a_column_only_if_some_orbit_has_it(self):
        scan = ["scan", "-p", 100, "-e", 0, "--digits", 3, "--quantity"]
        for words in ("orbit", "orbit -a 0", "flux,redshift", "mode -l 2 -m 2", "modes --lmax 2",
                      "modes --lmax 2 -a 0.5", "orbit -a 0.5", "orbit -x 0.5",
                      "mode -l 2 -m 2 -a 0.5", "mode -l 2 -m 2 -a 0.5 -x 0.5"):
            self.assertNotIn("", rows(self.output(*scan, *words.split()))[0].values())
        mixed = rows(self.output(*scan, "orbit", "-a", "0,0.5"))
        self.assertEqual([(row["Q"], bool(row["alpha"])) for row in mixed],
                         [("", True), ("0", False)])

    def test_an_equatorial_orbit_has_k_0_beside_an_inclined_one(self):
        found = rows(self.output("scan", "--quantity", "modes", "-a", 0.5, "-x", "1,0.5", "-p", 100,
                                 "-e", 0, "--lmax", 2, "--kmax", 1, "--digits", 3))
        self.assertEqual({(row["x"], row["k"]) for row in found},
                         {("1", "0"), ("0.5", "-1"), ("0.5", "0"), ("0.5", "1")})

    def test_further_inputs_and_what_they_add_have_columns(self):
        for name, inputs in ("orbit", ["--chi", "0.5"]), ("mode", MODE):
            words = ["-p", 100, "-e", 0.1, *inputs, "--format", "csv"]
            self.assertEqual(rows(self.output("scan", "--quantity", name, *words)),
                             rows(self.output(name, *words)))

    def test_spin_in_a_file_reaches_the_quantity(self):
        scan = ["scan", "-", "--quantity", "orbit"]
        table = self.output(*scan[:1], *scan[2:], "-a", "0.9", "-x", "0.5", "-p", 10, "-e", 0.1)
        self.assertEqual(self.output(*scan, input="a,p,e,x\n0.9,10,0.1,0.5\n"), table)
        self.assertEqual(self.output(*scan, "--columns", "x,a,p,e", input=".5 .9 10 .1\n"), table)

    def test_a_list_longer_than_the_window_keeps_its_order(self):
        scan = ["scan", "--quantity", "orbit", "-p", "10,20,10", "-e", "0,1:2:lin8999"]
        table = rows(run(*scan, "--threads", 3).stdout)
        self.assertEqual([row["p"] for row in table], ["10", "20", "10"])
        self.assertEqual(table[0], table[2])

    def test_a_table_that_is_left_out_is_mentioned(self):
        done = run("scan", "-p", 100, "-e", 0, "--digits", 3, "--details")
        self.assertIn("only --format json shows the table l_modes", done.stderr)

    def test_refusals(self):
        for cause, words in [
            ("no quantity 'fluxes'", "--quantity fluxes -p 10 -e 0"),
            ("named twice", "--quantity flux,flux -p 10 -e 0"),
            ("takes no orbit", "--quantity radial -p 10 -e 0"),
            ("-l is missing", "--quantity mode -p 10 -e 0"),
            ("-l is no input of flux", "--quantity flux -p 10 -e 0 -l 2"),
            ("gauge", "--quantity flux,orbit -p 10 -e 0 --gauge lorenz"),
            ("either p or dp", "-p 10 --dp 1 -e 0"),
            ("either a file", "orbits.csv --dp 1"),
            ("needs a file", "-p 10 -e 0 --columns p,e"),
            ("dp cannot be 0", "--quantity orbit --dp 0 -e 0.1 -a 0.5"),
            ("spin", "--quantity orbit --dp 1 -e 0.1 -a 1.5"),
            ("number of points", "-p 10:20:cheb1 -e 0"),
        ]:
            with self.subTest(words):
                self.assert_refused(cause, "scan", *words.split(), "--store", self.store)
                self.assertFalse(self.store.exists())


if __name__ == "__main__":
    unittest.main()
