"""pdot and edot of flux: the balance of E and L, and the places where totals cancel or vanish."""
import unittest
from decimal import Decimal, getcontext
from fractions import Fraction

from command import CommandTest, error, run, value

getcontext().prec = 150
STEP = Decimal("1e-70")


def constants(p, e):
    """E and L."""
    return (((p - 2) ** 2 - 4 * e * e) / (p * (p - 3 - e * e))).sqrt(), p / (p - 3 - e * e).sqrt()


def drift_from_balance(flux, p, e):
    """Solves E_p pdot + E_e edot = -Edot, and the same for L, with differences for derivatives."""
    p, e = Decimal(p), Decimal(e)
    (E_p, L_p), (E_e, L_e) = (
        [Fraction((after - before) / STEP) for after, before in zip(moved, constants(p, e))]
        for moved in (constants(p + STEP, e), constants(p, e + STEP)))
    dE, dL = (-value(flux[key + "_inf"]) - value(flux[key + "_hor"]) for key in ("Edot", "Ldot"))
    determinant = E_p * L_e - E_e * L_p
    return {"pdot": (L_e * dE - E_e * dL) / determinant,
            "edot": (E_p * dL - L_p * dE) / determinant}


class Drift(CommandTest):
    def flux(self, p, e, digits, *more):
        return self.json("flux", "-p", p, "-e", e, "--digits", digits, "--threads", 1, *more)

    def test_the_drift_balances_the_totals_of_a_much_finer_sum(self):
        for p, e, digits, finer in (("40", "0.5", 6, 10), ("12", "1e-7", 8, 26),
                                    ("6.2000001", "0.1", 3, 8), ("6.67917", "1e-4", 3, 18)):
            rough = self.flux(p, e, digits)
            for key, expected in drift_from_balance(self.flux(p, e, finer), p, e).items():
                self.assert_covers(rough[key], expected, abs(expected) / 10 ** (digits + 1))
                self.assertLess(error(rough[key]), abs(expected) / 10 ** (digits - 1))

    def test_wide_orbits_drift_as_peters_found(self):
        p, e = 10 ** 20, Fraction(3, 5)
        flux = self.flux(p, "0.6", 10)
        common = -Fraction(4, 5) ** 3 / p ** 3
        self.assert_covers(flux["pdot"], common * 64 / 5 * (1 + e * e * 7 / 8))
        self.assert_covers(flux["edot"], common * 304 / 15 * e / p * (1 + e * e * 121 / 304))

    def test_a_small_eccentricity_grows_inside_the_published_radius(self):
        """6.6792: Apostolatos, Kennefick, Ori and Poisson."""
        self.assertGreater(value(self.flux("6.67915", "1e-7", 2)["edot"]), 0)
        self.assertLess(value(self.flux("6.67925", "1e-7", 2)["edot"]), 0)

    def test_tiny_eccentricities_tend_to_the_circular_orbit(self):
        circular, small = self.flux(15, 0, 14), self.flux(15, "1e-9", 14)
        tiny = self.flux(15, "1e-3000", 10)
        self.assertEqual((value(circular["edot"]), error(circular["edot"])), (0, 0))
        for flux in small, tiny:
            self.assert_covers(flux["pdot"], value(circular["pdot"]), error(circular["pdot"]))
        scale = Fraction(1, 10 ** 2991)
        self.assert_covers(tiny["edot"], value(small["edot"]) * scale, error(small["edot"]) * scale)

    def test_the_marginally_stable_orbit_has_no_pdot_and_says_why(self):
        done = run("flux", "-p", 6, "-e", 0, "--digits", 3)
        self.assertEqual(done.returncode, 0)
        self.assertNotIn("pdot", done.stdout)
        self.assertIn("pdot is infinite", done.stderr)
        self.assertLess(value(self.flux("6.000000000000000000001", 0, 3)["pdot"]), -10 ** 19)


if __name__ == "__main__":
    unittest.main()
