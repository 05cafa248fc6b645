"""`surface`: its data file and its stand-alone source. format-1.surface never changes."""
import os
import runpy
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import ROOT, CommandTest, error, value

KEPT = ROOT / "tests" / "surface" / "format-1.surface"
ORBITS = ((10, 0.4), (7.0001, 0.5), (6.01, 0), (1e6, 0.1))
MAIN = r"""
#include <stdio.h>
int main(void) {
    double p, e, value, gradient[2];
    while (scanf("%lf %lf", &p, &e) == 2) {
        const int status = periastra_z_1(p, e, &value, gradient);
        printf("%d %.17g %.17g %.17g\n", status, value, gradient[0], gradient[1]);
    }
}
"""


class Surface(CommandTest):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def test_a_kept_file_gives_the_redshift(self):
        for p, e in ORBITS[::2]:
            ours = self.json("surface", "--from", KEPT, "-p", p, "-e", e)["z_1"]
            direct = self.json("redshift", "-p", p, "-e", e, "--digits", 11)["z_1"]
            self.assert_covers(ours, value(direct), error(direct))
            self.assertLess(error(ours), 1e-9)

    def test_the_error_covers_the_rounding_of_the_orbit(self):
        near = [self.json("surface", "--from", KEPT, "-p", "6.500000000001000" + last, "-e", 0.25)
                for last in ("0", "9")]
        self.assert_covers(near[0]["z_1"], value(near[1]["z_1"]))

    def test_building_the_fluxes(self):
        path = self.folder / "flux"
        built = self.json("surface", "flux", "--tolerance", 1e-3, "--e-max", 0.1, "--out", path,
                          "--threads", 1)
        self.assertEqual(built, self.json("surface", "--from", path))
        ours, direct = (self.json(*words, "-p", 6.5, "-e", 0.07) for words in (
            ("surface", "--from", path), ("flux", "--digits", 8)))
        for fit in built["fits"]:
            key = fit["key"]
            self.assertLessEqual(float(fit["relative_error"]), 1e-3)
            self.assert_covers(ours[key], value(direct[key]), error(direct[key]))

    def test_a_surface_with_spin_names_it_and_holds_its_fluxes(self):
        path = self.folder / "retrograde"
        self.output("surface", "flux", "-a", -0.5, "--tolerance", 0.01, "--e-max", 0.01,
                    "--out", path, "--threads", 1)
        ours, direct = (self.json(*words, "-p", 10, "-e", 0.01) for words in (
            ("surface", "--from", path), ("flux", "-a", -0.5, "--digits", 6)))
        self.assertEqual(ours["a"], "-0.5")
        for key in "Edot_inf", "Edot_hor", "Ldot_inf", "Ldot_hor":
            self.assert_covers(ours[key], value(direct[key]), error(direct[key]))

    def python_source(self):
        self.output("surface", "--from", KEPT, "--out", self.folder / "fit.py")
        return runpy.run_path(str(self.folder / "fit.py"))["z_1"]

    def test_python_source(self):
        z_1 = self.python_source()
        for p, e in ORBITS:
            ours = self.json("surface", "--from", KEPT, "-p", p, "-e", e)["z_1"]
            self.assert_covers(ours, z_1(p, e))
        for p, e in ((7, 0.5), (10, 0.6), (float("nan"), 0), (-1, 0)):
            self.assertRaisesRegex(ValueError, "outside", z_1, p, e)

    @unittest.skipUnless(shutil.which("cc"), "needs a C compiler")
    def test_c_source(self):
        source, program = self.folder / "fit.c", self.folder / "fit"
        self.output("surface", "--from", KEPT, "--out", source)
        source.write_text(source.read_text() + MAIN)
        subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", source, "-lm",
                        "-o", program], check=True, env={"PATH": os.environ["PATH"]})
        orbits = "".join(f"{p} {e}\n" for p, e in (*ORBITS, (7, 0.5)))
        *lines, outside = subprocess.check_output([program], input=orbits, text=True).splitlines()
        z_1 = self.python_source()
        for (p, e), line in zip(ORBITS, lines):
            for ours, expected in zip(line.split(), (0, z_1(p, e), *z_1.gradient(p, e))):
                self.assertAlmostEqual(float(ours), expected, delta=1e-10 * abs(expected) + 1e-12)
        self.assertRegex(outside, "^1 -?nan")

    def test_a_file_saved_another_way_reads_the_same(self):
        path = self.folder / "saved"
        path.write_bytes(KEPT.read_text().replace("\n", " # note\r\n").encode("utf-16"))
        self.output("surface", "--from", path, "--out", path)
        self.assertEqual(path.read_text().splitlines()[2:], KEPT.read_text().splitlines()[2:])

    def test_a_link_or_a_pipe_is_written_through(self):
        file, link, pipe = (self.folder / name for name in ("file", "link", "pipe"))
        link.symlink_to(file)
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
            for path in (link, pipe):
                self.output("surface", "--from", KEPT, "--out", path)
            self.assertTrue(link.is_symlink() and pipe.is_fifo())
            self.assertEqual(reader.read(), file.read_text())

    def test_damage_is_refused(self):
        text, path = KEPT.read_text(), self.folder / "damaged"
        digit = text.index("7", len(text) // 2)
        for cause, changed in (("damaged", text[:digit] + "8" + text[digit + 1:]),
                               ("damaged", text[:digit]), ("damaged", text[:-2]),
                               ("damaged", text + text), ("not the data file", ""),
                               ("damaged", text.replace("e_max 0.5", "e_max 0.6")),
                               ("damaged", text.replace("terms ", "terms 9999")),
                               ("later periastra", text.replace("surface 1", "surface 2"))):
            path.write_text(changed)
            self.assert_refused(cause, "surface", "--from", path)

    def test_refusals(self):
        new = ("--tolerance", 1e-3, "--out", self.folder / "new")
        for cause, words in (("no surface 'U_0'", ("U_0", *new)), ("name a surface", ("z_1",)),
                             ("--tolerance is missing", ("z_1", *new[2:])),
                             ("1e-12 to 0.01", ("z_1", "--tolerance", 0, *new[2:])),
                             ("0.01 to 0.9", ("z_1", "--e-max", 0.95, *new)),
                             ("|a| < 1", ("z_1", "-a", 1, *new)),
                             ("inclined", ("z_1", "-x", 0.5, *new)),
                             ("folder", ("z_1", *new[:3], self.folder / "no" / "new")),
                             ("name of a file", ("z_1", *new[:3], self.folder)),
                             ("replace the store", ("z_1", *new, "--store", new[3])),
                             ("need --from", ("z_1", "-e", 0.3, *new)),
                             ("without -a", ("--from", KEPT, "-a", 0.5, "-p", 10, "-e", 0.1)),
                             ("without --tolerance", ("--from", KEPT, *new)),
                             ("separatrix", ("--from", KEPT, "-p", 7, "-e", 0.5)),
                             ("0 <= e <= 0.5", ("--from", KEPT, "-p", 10, "-e", 0.6))):
            self.assert_refused(cause, "surface", *words)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
