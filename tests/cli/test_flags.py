"""Flags that several commands share."""
import re
import unittest

from command import CommandTest, run

# The energy of the geodesic a = 1/2, p = 10, e = 0, from the closed form for circular orbits.
ENERGY = (1 - 2 / 10 + 0.5 / 10**1.5) / (1 - 3 / 10 + 1 / 10**1.5) ** 0.5


def flags_of(command):
    return set(re.findall(r"^  (--?[a-z][\w-]*)", run(command, "--help").stdout, re.M))


class Flags(CommandTest):
    def test_scan_lists_the_flags_that_it_passes_on(self):
        theirs = set().union(*map(flags_of, ("redshift", "flux", "orbit", "mode", "modes", "eob")))
        self.assertEqual(theirs - flags_of("scan"), {"--omega-r", "--omega-phi", "--resonance"})
        self.assertRegex(self.output("scan", "--help"), r"--only KEYS +\(dynamics, eob\) ")

    def test_a_spin_beside_a_table_holds_for_every_row(self):
        scan = ("scan", "--quantity", "orbit", "-a", "1/2", "-x", "0.3")
        self.assertEqual(self.output(*scan, "-", input="p e\n10 0\n12 0\n"),
                         self.output(*scan, "-p", "10,12", "-e", 0))
        for table, columns in (f"p e E\n10 0 {ENERGY:.9f}\n", ()), \
                              (f"10 {ENERGY:.9f}\n", ("--columns", "r0,E")):
            self.assertEqual(self.json("compare", "-", "-a", 0.5, *columns,
                                       input=table)["within_1"], 1)
        self.assert_refused("-a: '0.5,0.6' is not a number", "scan", "-", "-a", "0.5,0.6",
                            input="10 0\n")
        self.assert_refused("a is given twice", "scan", "-", "-a", 0.5, input="p e a\n10 0 0.9\n")

    def test_a_column_that_cannot_stand_for_a_flag_is_named(self):
        for cause in "passed over the columns 'l', 'm'", "-l is missing":
            self.assert_refused(cause, "scan", "-", "--quantity", "mode",
                                input="p e l m\n10 0 2 2\n")

    def test_what_has_no_kerr_version_says_so(self):
        orbit = ("-p", 10, "-e", 0, "--digits", 4)
        self.assertEqual(self.output("compare", *orbit, "-a", 0), self.output("compare", *orbit))
        for words in (("compare", *orbit, "-a", 0.5), ("compare", *orbit, "-x", 0.5),
                      ("expand", "U_gsf", "--order", 1, "-a", 0.5), ("fit", "--paper", "-a0.5")):
            self.assert_refused("no version for Kerr orbits", *words)

    def test_a_flag_beside_list_is_noted(self):
        for command in "derive", "expand":
            done = run(command, "--list", "--order", 2)
            self.assertEqual(done.stdout, self.output(command, "--list"))
            self.assertIn("--order has no effect with --list", done.stderr)


if __name__ == "__main__":
    unittest.main()
