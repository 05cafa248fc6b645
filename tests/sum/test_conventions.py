"""The conversions that the manual's page of conventions states, and the example of a waveform."""
import cmath
import math
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from command import ROOT, CommandTest, environment_with_command, value

# TeukolskyMode(-2, l, m, 0, n, orbit).amplitude("Up") of pybhpt 0.9.11, at p = 10 and e = 0.4.
PYBHPT = {(2, 2, 1): -0.0006332600391248137 + 0.0001801836409697949j,
          (2, 1, 1): 8.8466720710469e-06 + 3.644714396440525e-05j,
          (2, 0, -1): -2.576608811254177e-06 - 3.014972524151633e-07j,
          (3, 2, -4): 4.62337508651468e-10 + 5.611825439235777e-11j,
          (3, 1, -3): -6.992104262656244e-09 + 3.8274417730861445e-08j,
          (4, 3, 0): 1.3817055155073999e-06 + 2.6977087951515755e-06j,
          (5, 5, 3): -2.152896472899945e-06 - 1.8956727706694595e-06j}

# Almkn at (a, p, e) and (l, m, n), from tests/test_amplitudes.py of FastEMRIWaveforms.
FEW = [((0.94071396, 3.03167504, 0.23666111), (3, 2, 4), 0.00275333614 + 0.00414326062j),
       ((0.77593827, 5.44830674, 0.39950367), (2, -2, 5), -1.97531065e-4 + 4.8065881e-5j),
       ((0.87600927, 43.70360964, 0.478125), (4, -3, 1), -9.8924257e-7 + 1.75046937e-5j),
       ((0.36158837, 72.94420732, 0.39375), (3, 3, 0), 5.869887e-5 + 0.00136010620j)]


def number(ball):
    return complex(value(ball["re"]), value(ball["im"]))


def barack_sago(F, r, degree):
    """Their ten fields from ours."""
    f, Lam = 1 - 2 / r, degree * (degree + 1)
    D = Lam * (Lam - 2)
    return [0, 2 * (F[1] + f * f * F[2]), 2 * (F[1] - f * f * F[2]), 2 * F[6],
            2 * Lam * (F[4] + f * F[5]), 2 * Lam * (F[4] - f * F[5]), 4 * F[3], D * F[7],
            -2 * Lam * (F[8] + f * F[9]), -2 * Lam * (F[8] - f * F[9]), -D * F[10]]


class Conventions(CommandTest):
    def assert_close(self, found, expected, tolerance=1e-10):
        self.assertLess(abs(found / expected - 1), tolerance)

    def test_the_amplitudes_of_pybhpt(self):
        rows = self.json("modes", "-p", 10, "-e", "0.4", "--lmax", 5, "--nmax", 4)["harmonics"]
        rows = {(row["l"], row["m"], row["n"]): row for row in rows}
        for mode, Z in PYBHPT.items():
            self.assert_close(number(rows[mode]["A"]), -2 * Z / value(rows[mode]["omega"]) ** 2)

    def test_the_amplitudes_of_fastemriwaveforms(self):
        for (a, p, e), (degree, m, n), A in FEW:
            if m < 0:
                m, n, A = -m, -n, (-1) ** degree * A.conjugate()
            rows = self.json("modes", "-a", a, "-p", p, "-e", e, "--lmax", degree, "--nmax", abs(n),
                             "--basis", "spherical", "--digits", 9)["harmonics"]
            row, = (row for row in rows if (row["l"], row["m"], row["n"]) == (degree, m, n))
            self.assert_close(number(row["A"]), A, 1e-7)

    def test_the_master_functions_jump_as_in_the_toolkit(self):
        """Its source for l = 2 on a circular orbit, with Y_22 at the equator."""
        r, f, Y = 10, 0.8, math.sqrt(15 / (32 * math.pi))
        ut = math.sqrt(r / (r - 3))
        for m, parity, jump in ((2, "even", 8 * math.pi * r * f * ut * Y / (3 * (3 + 2 * r))),
                                (1, "odd", 8 * math.pi * r * ut * r ** -1.5 * Y / 3)):
            mode = self.json("mode", "-p", r, "-e", 0, "-l", 2, "-m", m, "-n", 0, "--digits", 16)
            X = self.json("radial", "-l", 2, "--omega", mode["omega"]["value"], "-r", r,
                          "--parity", parity, "--digits", 16)
            self.assert_close(number(mode["C_inf"]) * number(X["X_up"])
                              - number(mode["C_hor"]) * number(X["X_in"]), jump)

    def fields(self, m, r):
        mode = self.json("mode", "-p", 10, "-e", "0.2", "-l", 3, "-m", m, "-n", 1,
                         "--gauge", "lorenz", "-r", r, "--digits", 14)
        F = {row["field"]: number(row["F"]) for row in mode["fields"]}
        return mode, barack_sago([F.get(i, 0) for i in range(11)], r, 3)

    def test_the_fields_obey_the_gauge_conditions_of_barack_and_sago(self):
        r, step, f = 20, 2 ** -12, 0.9
        for m in 3, 2:
            mode, h = self.fields(m, r)
            w = 1j * value(mode["omega"])
            d = [(a - b) / (2 * step)
                 for a, b in zip(self.fields(m, r + step)[1], self.fields(m, r - step)[1])]
            for residual in (
                    w * h[1] + f * (w * h[3] + d[2] + (h[2] - h[4]) / r),
                    w * h[2] + f * (d[1] - f * d[3] + (h[1] - h[5] - f * h[3] - 2 * f * h[6]) / r),
                    w * h[4] + f * (d[5] + (2 * h[5] + 12 * h[6] - h[7]) / r),
                    w * h[8] + f * (d[9] + (2 * h[9] - h[10]) / r)):
                self.assertLess(abs(residual), 1e-9 * max(map(abs, h)))

    def test_those_fields_carry_the_flux_and_the_strain(self):
        for m in 3, 2:
            mode, h = self.fields(m, 10 ** 6)
            flux = abs(value(mode["omega"]) * (h[7] + 1j * h[10])) ** 2 / (64 * math.pi * 120)
            self.assert_close(flux, value(mode["Edot_inf"]), 1e-4)
            wave = cmath.exp(1j * value(mode["omega"]) * (10 ** 6 + 2 * math.log(10 ** 6 / 2)))
            self.assert_close(-(h[7] + 1j * h[10]) / (2 * math.sqrt(120) * wave),
                              number(mode["A"]), 1e-3)

    def test_the_example_draws_the_quadrupole_wave_of_a_wide_orbit(self):
        """Seen from the pole, its strain is 4/p, and h+ starts at its greatest."""
        svg = subprocess.check_output([sys.executable, ROOT / "examples" / "waveform.py", "1e6",
                                       "0", "0"], env=environment_with_command(), text=True)
        plus, cross, caption = ElementTree.fromstring(svg)
        self.assertIn("the peak is 4e-06", caption.text)
        self.assertTrue(plus.get("points").startswith("0.0,30.0 "))
        self.assertTrue(cross.get("points").startswith("0.0,150.0 1.0,146.6 "))


if __name__ == "__main__":
    unittest.main()
