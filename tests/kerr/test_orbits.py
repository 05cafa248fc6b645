"""`orbit` with spin and inclination, against the geodesic equation and closed forms."""
import random
import unittest
from fractions import Fraction

import mpmath
from command import CommandTest, value
from mpmath import mpf

mpmath.mp.dps = 30


def real(number):
    exact = value(number) if isinstance(number, dict) else Fraction(number)
    return mpf(exact.numerator) / exact.denominator


def by_quadrature(a, p, e, x, E, L, Q):
    """Frequencies from Carter's equations in the form of Schmidt, gr-qc/0202090."""
    nodes = [mpmath.cospi((j + mpf(0.5)) / 48) for j in range(48)]
    radial, polar = [], []
    for cos in nodes:
        r = p / (1 + e * cos)
        Delta, P = r * r - 2 * r + a * a, E * (r * r + a * a) - a * L
        R = P * P - Delta * (r * r + (L - a * E) ** 2 + Q)
        ds = e * r * r * mpmath.sqrt((1 - cos * cos) / R) / p
        radial.append([ds * f for f in (1, (r * r + a * a) * P / Delta, a * P / Delta, r * r,
                                        R / Delta)])
        z2 = (1 - x * x) * cos * cos
        Z = (1 - z2) * (Q - a * a * (1 - E * E) * z2) - L * L * z2
        ds = mpmath.sqrt((1 - x * x - z2) / Z)
        polar.append([ds * f for f in (1, a * (L - a * E * (1 - z2)), L / (1 - z2) - a * E,
                                       a * a * z2)])
    r, z = ([mpmath.fsum(column) / len(nodes) for column in zip(*rows)] for rows in (radial, polar))
    t, phi, tau = (r[i] / r[0] + z[i] / z[0] for i in (1, 2, 3))
    return {"Omega_r": 1 / (r[0] * t), "Omega_theta": 1 / (z[0] * t), "Omega_phi": phi / t,
            "U_0": t / tau, "J_r": r[4]}


class KerrOrbits(CommandTest):
    def orbit(self, a, p, e, x=1, digits=28):
        return self.json("orbit", "-a", a, "-p", p, "-e", e, "-x", x, "--digits", digits)

    def assert_close(self, number, expected, tolerance=1e-25):
        self.assertLess(abs(real(number) - expected), tolerance * abs(expected))

    def test_seeded_orbits_solve_the_geodesic_equation(self):
        seeded = random.Random(17)
        for _ in range(6):
            inputs = [f"{seeded.uniform(*limits):.3f}" for limits in
                      ((-0.999, 0.999), (13, 40), (0.05, 0.6), (0.5, 0.99))]
            inputs[3] = seeded.choice(["", "-"]) + inputs[3]
            found = self.orbit(*inputs)
            constants = [real(found[key]) for key in ("E", "L", "Q")]
            for key, expected in by_quadrature(*map(real, inputs), *constants).items():
                self.assert_close(found[key], expected, 1e-17)

    def test_circular_orbits_have_the_closed_forms(self):
        """Bardeen, Press and Teukolsky, ApJ 178, 347 (1972)."""
        for spin, radius in [("0.9", "6"), ("-0.9", "12"), ("0.999", "1.3"), ("-0.9", "4.2")]:
            a, r = real(spin), real(radius)
            found, v = self.orbit(spin, radius, 0), r**-0.5
            self.assert_close(found["Omega_phi"], 1 / (r**1.5 + a))
            self.assert_close(found["E"], (1 - 2 * v**2 + a * v**3)
                              / mpmath.sqrt(1 - 3 * v**2 + 2 * a * v**3))
            Z_1 = 1 + mpmath.cbrt(1 - a * a) * (mpmath.cbrt(1 + a) + mpmath.cbrt(1 - a))
            Z_2 = mpmath.sqrt(3 * a * a + Z_1**2)
            isco = 3 + Z_2 - mpmath.sign(a) * mpmath.sqrt((3 - Z_1) * (3 + Z_1 + 2 * Z_2))
            self.assert_close(found["separatrix"], isco)
            self.assertEqual("Omega_r" in found, r > isco)
            self.assertEqual("notes" in found, r < isco)

    def test_without_spin_the_inclination_only_turns_the_orbit(self):
        flat = self.orbit(0, 10, "0.4")
        for x in ("0.3", "0", "-1"):
            found = self.orbit(0, 10, "0.4", x)
            for key in ("E", "J_r", "Omega_r", "U_0", "T_r"):
                self.assert_covers(found[key], flat[key]["value"], flat[key]["error"])
            self.assert_close(found["Omega_theta"], real(flat["Omega_phi"]))
            self.assert_covers(found["separatrix"], "6.8")

    def test_mirror_images_and_the_pole(self):
        found, image = self.orbit("0.9", 12, "0.3", "-0.5"), self.orbit("-0.9", 12, "0.3", "0.5")
        for key in found.keys() - {"a", "p", "e", "x"}:
            sign = -1 if key in ("L", "Phi", "Omega_phi") else 1
            self.assertEqual(value(found[key]), sign * value(image[key]))
        polar, near = self.orbit("0.9", 8, "0.3", 0), self.orbit("0.9", 8, "0.3", "1e-40")
        self.assertEqual(value(polar["L"]), 0)
        self.assertEqual(polar["Omega_phi"]["value"], near["Omega_phi"]["value"])

    def test_each_number_of_digits_agrees_with_the_next(self):
        for inputs in [("0.9", "4.100908189793342302124", "0.3", "0.5"), ("1e-30", 10, "1e-30", 1),
                       ("0." + "9" * 30, "1.6", "0.5", 1), ("-0.5", "1e60", "0." + "9" * 20, 0)]:
            runs = [self.orbit(*inputs, digits) for digits in (1, 16, 200)]
            for coarse, fine in zip(runs, runs[1:]):
                for key in coarse.keys() - {"a", "p", "e", "x"}:
                    self.assert_covers(coarse[key], fine[key]["value"], fine[key]["error"])

    def test_refusals_name_their_cause(self):
        for cause, words in [
            ("extremal", "-a 1 -p 10 -e 0"),
            ("no horizon", "-a -1.2 -p 10 -e 0"),
            ("not a bound orbit", "-a 0.5 -p 10 -e 1"),
            ("must be positive", "-a 0.5 -p -3 -e 0.1"),
            ("cosine", "-a 0.5 -p 10 -e 0.1 -x 1.01"),
            ("p > 4.10090818979", "-a 0.9 -p 4.100908189793342302122 -e 0.3 -x 0.5"),
            ("inside the separatrix", "-a 0.9 -p 0.5 -e 0.3"),
            ("on the separatrix", "-p 6.8 -e 0.4 -x 0.5"),
            ("inside the separatrix", "-a 0.5 -p 4 -e 0 -x 0.5"),
            ("light ring", "-a 9/16 -p 9/4 -e 0"),
            ("p > 3.91", "-a 0.9 -p 3.9 -e 0 -x -1"),
            ("--chi has no version for Kerr", "-a 0.5 -p 10 -e 0.1 --chi 1"),
            ("no version for Kerr", "-a 0.5 --omega-r 0.01 --omega-phi 0.02"),
        ]:
            self.assert_refused(cause, "orbit", *words.split())


if __name__ == "__main__":
    unittest.main()
