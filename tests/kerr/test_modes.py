"""`mode`, `radial` and `modes` with spin and inclination."""
import unittest
from fractions import Fraction

import mpmath
from command import CommandTest, value

FLUXES = ("Edot_inf", "Edot_hor", "Ldot_inf", "Ldot_hor")
mpmath.mp.dps = 40


def real(number):
    return mpmath.mpf(number["value"])


def complex_value(number):
    return mpmath.mpc(real(number["re"]), real(number["im"]))


class KerrModes(CommandTest):
    def mode(self, orbit, *indices, digits=20):
        flags = [word for pair in zip(("-l", "-m", "-k", "-n"), indices) for word in pair]
        return self.json("mode", *orbit.split(), *flags, "--digits", digits)

    def assert_agree(self, first, second, keys):
        for key in keys:
            pairs = [(first[key][part], second[key][part]) for part in ("re", "im")
                     if part in first[key]] or [(first[key], second[key])]
            for one, other in pairs:
                self.assert_covers(one, other["value"], other["error"])

    def test_without_spin_it_is_the_regge_wheeler_mode(self):
        for degree, m, n in [(2, 2, 1), (5, 3, 7), (3, 0, 0), (4, -3, 2)]:
            self.assert_agree(self.mode("-a 1e-40 -p 10 -e 0.4", degree, m, 0, n),
                              self.mode("-p 10 -e 0.4", degree, m, 0, n), FLUXES + ("H", "A"))

    def test_without_spin_the_inclination_only_mixes_m(self):
        """With x = 1/2, one of the modes vanishes exactly."""
        turned = [self.mode("-p 10 -e 0 -x 0.5", 2, m, 1 - m, 0) for m in range(-2, 3)]
        flat = self.mode("-p 10 -e 0", 2, 1, 0, 0)
        self.assertEqual(turned[3]["H"]["value"], "0")
        for key in ("H", "Edot_inf", "Edot_hor"):
            self.assertLess(abs(sum(value(mode[key]) for mode in turned) / value(flat[key]) - 1),
                            1e-18)

    def test_the_table_agrees_with_the_proven_modes(self):
        for orbit, rows in [("-a 0.9 -p 6 -e 0.3", (1, 7, 19)),
                            ("-a 0.7 -p 12 -e 0.2 -x -1", (20,)),
                            ("-a 0.9 -p 9 -e 0.2 -x -0.4", (4, 11, 62)),
                            ("-a 0.999 -p 6 -e 0 -x 0", (0, 20))]:
            table = self.json("modes", *orbit.split(), "--lmax", 3, "--kmax", 1, "--nmax", 1,
                              "--digits", 18, "--threads", 1)["harmonics"]
            for row in (table[i] for i in rows):
                mode = self.mode(orbit, row["l"], row["m"], row.get("k", 0), row["n"], digits=24)
                self.assert_agree(row, mode, row.keys() - set("lmkn"))

    def test_a_table_without_spin_has_its_exact_zeros(self):
        for orbit, silent in [("-p 10 -e 0.1 -x 0.5", (2, 1, 0, 1)),
                              ("-p 10 -e 0 -x 0", (2, 0, 1, 0))]:
            table = self.json("modes", *orbit.split(), "--lmax", 2, "--kmax", 1, "--nmax", 1,
                              "--threads", 1)["harmonics"]
            rows = {tuple(row[index] for index in "lmkn"): row for row in table}
            self.assertEqual([rows[silent]["H"][part] for part in ("value", "error")], ["0", "0"])
            for indices in (silent, (2, 1, 1, 0)):
                self.assert_agree(rows[indices], self.mode(orbit, *indices),
                                  rows[indices].keys() - set("lmkn"))

    def test_the_spherical_basis_keeps_the_flux_and_loses_the_spin(self):
        words = ["modes", "-a", "0.9", "-p", 6, "-e", 0, "--lmax", 12, "--threads", 1]
        tables = [self.json(*words, *more)["harmonics"] for more in ([], ["--basis", "spherical"])]
        spheroidal, spherical = ([row for row in table if row["m"] == 2] for table in tables)
        totals = [sum(value(row["Edot_inf"]) for row in rows) for rows in (spheroidal, spherical)]
        self.assertLess(abs(totals[0] / totals[1] - 1), 1e-11)
        self.assertNotIn("H", spherical[0])
        # To first order in c, S_2 = Y_2 + 4 c F_3 Y_3/6 with F_3 = 5/sqrt(315).
        mixing = 4 * 0.9 * real(spherical[0]["omega"]) * 5 / mpmath.sqrt(315) / 6
        moved = complex_value(spherical[1]["A"]) - complex_value(spheroidal[1]["A"])
        self.assertLess(abs(moved / complex_value(spheroidal[0]["A"]) / mixing - 1), 0.03)

    def test_a_neighbour_that_cancels_costs_the_spherical_basis_no_digits(self):
        """On a polar orbit, some polar averages are only as large as the spin."""
        words = "modes -a 1e-15 -p 10 -e 0.1 -x 0 --lmax 2 --kmax 2 --nmax 0 --threads 1".split()
        rough, fine = (self.json(*words, "--basis", "spherical", "--digits", digits)["harmonics"]
                       for digits in (18, 34))
        for one, other in zip(rough, fine):
            self.assert_agree(one, other, ["A", "Edot_inf"])

    def test_radial_solutions_solve_teukolskys_equation(self):
        """By differences, under the barrier and where In is assembled from two waves."""
        a, m, step = mpmath.mpf("0.9"), 2, Fraction(1, 10**10)
        for omega, r in [("0.3", 3), ("-0.3", 400), ("0", 5)]:
            radii = ",".join(str(r + i * step) for i in (-1, 0, 1))
            found = self.json("radial", "-a", "0.9", "-l", 3, "-m", m, "--omega", omega,
                              "-r", radii, "--digits", 35)
            w, Delta = mpmath.mpf(omega), r * r - 2 * r + a * a
            K, rows = w * (r * r + a * a) - a * m, found["solutions"]
            potential = (K * K + 4j * (r - 1) * K) / Delta - 8j * w * r - real(found["lambda"])
            R, dR = ({kind: [complex_value(row[form % kind]) for row in rows]
                      for kind in ("in", "up")} for form in ("R_%s", "dR_%s_dr"))
            for kind in R:
                second = (dR[kind][2] - dR[kind][0]) * step.denominator / 2
                rest = Delta * second - 2 * (r - 1) * dR[kind][1] + potential * R[kind][1]
                self.assertLess(abs(rest / (potential * R[kind][1])), 1e-15)
            wronskian = (R["in"][1] * dR["up"][1] - R["up"][1] * dR["in"][1]) / Delta
            self.assertLess(abs(wronskian / complex_value(found["Wronskian"]) - 1), 1e-20)

    def test_the_eigenvalue_has_its_series(self):
        """Press and Teukolsky, ApJ 185, 649 (1973), to first order in a omega."""
        found = self.json("radial", "-a", "0.5", "-l", 3, "-m", 2, "--omega", "2e-12", "-r", 5,
                          "--digits", 30)
        self.assertLess(abs(value(found["lambda"]) - 10 + Fraction(16, 3 * 10**12)), 1e-23)

    def test_slow_modes_and_the_edge_of_superradiance_keep_their_digits(self):
        for orbit, n, small in [("-a 0.9 -p 6.39380566743 -e 0.3", -3, "omega"),
                                ("-a 0.3 -p 5.4508875783 -e 0", 0, "Edot_hor")]:
            rough, fine = (self.mode(orbit, 2, 2, 0, n, digits=digits) for digits in (12, 25))
            self.assertLess(abs(value(fine[small])), 1e-13)
            self.assert_agree(rough, fine, FLUXES + ("H", "Z_inf", "Z_hor", "A"))

    def test_modes_that_are_not_excited_say_so(self):
        for orbit, k, n in [("-a 0.5 -p 8 -e 0", 0, 1), ("-a 0.5 -p 8 -e 0.1", 1, 0),
                            ("-p 8 -e 0.1 -x 0.3", 1, 0)]:
            found = self.mode(orbit, 2, 2, k, n)
            self.assertEqual(found["H"]["value"], "0")
            self.assertIn("excite", found["notes"][0])

    def test_refusals_name_their_cause(self):
        for cause, words in [
            ("no version for Kerr", "mode -a 0.5 -p 8 -e 0 -l 2 -m 2 --gauge lorenz"),
            ("l starts at 2", "mode -a 0.5 -p 8 -e 0 -l 1 -m 1"),
            ("no m = 3", "mode -a 0.5 -p 8 -e 0 -l 2 -m 3"),
            ("k = 0", "mode -p 8 -e 0 -l 2 -m 2 -k 1"),
            ("separatrix", "mode -a -0.5 -p 7 -e 0.1 -l 2 -m 2 -n 0"),
            ("-m is missing", "radial -a 0.5 -l 2 --omega 0.1 -r 5"),
            ("outside the horizon", "radial -a 0.6 -l 2 -m 1 --omega 0.1 -r 1.8"),
            ("no version for Kerr", "radial -a 0.6 -l 2 -m 1 --omega 0.1 -r 5 --parity even"),
            ("needs kmax", "modes -a 0.5 -p 8 -e 0.1 -x 0.5 --lmax 3 --nmax 2"),
            ("spheroidal or spherical", "modes -a 0.5 -p 8 -e 0 --lmax 3 --basis flat"),
        ]:
            self.assert_refused(cause, *words.split())


if __name__ == "__main__":
    unittest.main()
