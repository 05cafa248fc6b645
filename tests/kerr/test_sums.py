"""`flux` and `redshift` with spin and inclination."""
import json
import unittest
from fractions import Fraction

from command import CommandTest, run, value

FLUXES = ("Edot_inf", "Edot_hor", "Ldot_inf", "Ldot_hor")


class KerrSums(CommandTest):
    def sum(self, quantity, orbit, digits):
        return self.json(quantity, *orbit.split(), "--digits", digits, "--threads", 1)

    def assert_agree(self, first, second, keys):
        for key in keys:
            self.assert_covers(first[key], second[key]["value"], second[key]["error"])

    def test_published_fluxes(self):
        """Hughes's circular data in the Black Hole Perturbation Toolkit (arXiv:1404.1819)."""
        for orbit, at_infinity, at_horizon in [
            ("-a -0.9 -p 9.998566252395 -e 0", "7.934579186009833e-5", "5.585870891313134e-7"),
            ("-a 0.9 -p 2.999735710557 -e 0", "0.01256112769752451", "-3.1756359725777176e-4"),
        ]:
            found = self.sum("flux", orbit, 11)
            for key, published in (("Edot_inf", at_infinity), ("Edot_hor", at_horizon)):
                self.assert_covers(found[key], published, abs(Fraction(published)) / 10**11)

    def test_published_redshifts(self):
        """The series of Munna, arXiv:2307.11158, and the data of Nasipak, arXiv:2507.07746."""
        for orbit, digits, published, error in [
            ("-a 0.9 -p 1000 -e 0.1", 16, "-9.9188107255534936030e-4", "1e-22"),
            ("-a 0.5 -p 6.376944085369139 -e 0.1", 7, "-0.21223222", "1.4e-7"),
            ("-a 0.9 -p 30.5 -e 0 -x 0.9", 8, "-0.034160189764792584", "2.02e-8"),
        ]:
            self.assert_covers(self.sum("redshift", orbit, digits)["U_gsf"], published, error)

    def test_a_tiny_spin_gives_the_regge_wheeler_sums(self):
        for quantity, keys in [("flux", FLUXES + ("pdot", "edot")), ("redshift", ("U_gsf", "z_1"))]:
            self.assert_agree(self.sum(quantity, "-a 1e-30 -p 20 -e 0.2", 9),
                              self.sum(quantity, "-p 20 -e 0.2", 12), keys)

    def test_without_spin_the_inclination_does_not_matter(self):
        flat = self.sum("flux", "-p 40 -e 0.1", 10)
        for x in ("0.3", "0", "-1"):
            found = self.sum("flux", f"-p 40 -e 0.1 -x {x}", 5)
            self.assert_agree(found, flat, ("Edot_inf", "Edot_hor", "pdot", "edot"))
            self.assert_covers(found["Ldot_inf"], Fraction(x) * value(flat["Ldot_inf"]), "1e-13")
            self.assertEqual(found["xdot"]["value"], "0")
        self.assert_agree(self.sum("redshift", "-p 20 -e 0 -x 0.3", 9),
                          self.sum("redshift", "-p 20 -e 0", 12), ["U_gsf"])

    def test_the_tilt_term_is_the_jump_at_no_spin(self):
        found = self.sum("redshift", "-a 1e-15 -p 20 -e 0 -x 0.3", 8)
        flat = self.sum("redshift", "-p 20 -e 0", 12)
        self.assert_covers(found["U_gsf"], value(flat["U_gsf"]) + value(found["U_tilt"]), "1e-10")
        self.assertIn("U_tilt", found["notes"][0])

    def test_the_drift_gives_back_the_fluxes(self):
        """E, L and Q along the drift, by a difference. A spherical orbit needs no edot for that."""
        for a, p, e, x in [("0.9", "30", "0.2", "-0.6"), ("0.7", "12", "0", "0.5")]:
            found = self.sum("flux", f"-a {a} -p {p} -e {e} -x {x}", 7)
            self.assertEqual(found["edot"]["value"] == "0", e == "0")
            time = Fraction(1, 10**12)
            moved = [Fraction(start) + time * value(found[key + "dot"])
                     for key, start in zip("pex", (p, e, x))]
            now, later = (self.json("orbit", "-a", a, "-p", at[0], "-e", at[1], "-x", at[2],
                                    "--digits", 40) for at in ((p, e, x), moved))
            for key in "ELQ":
                lost = value(found[key + "dot_inf"]) + value(found[key + "dot_hor"])
                self.assertLess(abs((value(now[key]) - value(later[key])) / time / lost - 1), 2e-6)

    def test_errors_cover_a_run_with_more_digits(self):
        for quantity, orbit, digits in [("redshift", "-a 0.999 -p 1.8 -e 0", 3),
                                        ("redshift", "-a -0.9 -p 4.5 -e 0", 3),
                                        ("flux", "-a 0.5 -p 40000 -e 0.563", 6),
                                        ("redshift", "-a -0.7 -p 1e9 -e 0.2 -x 0.6", 9),
                                        ("flux", "-a 0.99 -p 4 -e 1e-30", 4),
                                        ("flux", "-a 0.9 -p 20 -e 0 -x 0.999", 6)]:
            rough, fine = (self.sum(quantity, orbit, d) for d in (digits, digits + 3))
            self.assert_agree(rough, fine, [key for key in rough if isinstance(rough[key], dict)
                                            and "error" in rough[key]])

    def test_the_separatrix_costs_no_more_modes_than_without_spin(self):
        found, flat = (self.sum("flux", f"-a {a} -p 6.200000001 -e 0.1", 3) for a in ("1e-30", 0))
        self.assert_agree(found, flat, FLUXES + ("pdot", "edot"))
        self.assertLess(found["modes"], 2 * flat["modes"])

    def test_a_window_and_strides_leave_the_sums_alone(self):
        for quantity, keys in [("flux", FLUXES + ("pdot", "edot")), ("redshift", ["U_gsf"])]:
            self.assert_agree(self.sum(quantity, "-a 1e-30 -p 300 -e 0.93", 5),
                              self.sum(quantity, "-p 300 -e 0.93", 8), keys)

    def test_xdot_is_linear_in_a_small_spin(self):
        """Its modes cancel by that factor."""
        small, tiny = (self.sum("flux", f"-a {a} -p 30 -e 0 -x 0.7", 4)["xdot"]
                       for a in ("1e-7", "1e-30"))
        self.assert_covers(small, value(tiny) * 10**23, Fraction(tiny["error"]) * 10**23)

    def test_the_error_of_the_tail_covers_a_longer_sum(self):
        found = self.json("redshift", "-a", "0.999", "-p", "1.8", "-e", 0, "--digits", 7,
                          "--details", "--threads", 1)
        for row in found["l_modes"][7:-10]:
            self.assert_agree(row, {"U_gsf_at_l": found["U_gsf"]}, ["U_gsf_at_l"])

    def test_the_quadrupole_alone_may_lie_at_a_zero(self):
        """Its Ldot changes sign at this x, but that of the later l does not."""
        orbit = "-a 0.9 -p 50 -e 0 -x -0.0064"
        short = run("flux", *orbit.split(), "--lmax", 2, "--digits", 3, "--format", "json")
        self.assert_agree(json.loads(short.stdout), self.sum("flux", orbit, 3), FLUXES)

    def test_refusals_name_their_cause(self):
        for cause, words in [
            ("extremal", "flux -a 1 -p 10 -e 0"),
            ("|a| <= 1 - 1e-6", "flux -a 0.9999999 -p 10 -e 0"),
            ("p <= 1e30", "flux -a 0.9 -p 2e30 -e 0.5"),
            ("separatrix", "redshift -a -0.9 -p 9 -e 0.3"),
            ("not a bound orbit", "redshift -a 0.9 -p 9 -e 1.3"),
            ("no version for Kerr", "redshift -a 0.9 -p 9 -e 0.3 --gauge lorenz"),
            ("no version for Kerr", "redshift -a 0.9 --omega-r 0.01 --omega-phi 0.02"),
            ("past the limit", "redshift -a 0.9 -p 6 -e 0.9 -x 0.5 --digits 60"),
        ]:
            self.assert_refused(cause, *words.split())


if __name__ == "__main__":
    unittest.main()
