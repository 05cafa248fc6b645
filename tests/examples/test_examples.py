"""Each example runs in an empty folder and prints what it promises. Meson names the programs."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from command import ROOT, environment_with_command

PROGRAMS = {Path(path).name: Path(path).resolve() for path in sys.argv[1:]}
PROMISES = {
    "compute": r"Edot_inf = 8\.4302[0-9]*e-05(.|\n)*harmonics with m >= 0 carry 4\.2",
    "fit": r"b_1 = 4\.00",
    "isofrequency": r"p = 6\.4658148745.*\n.*p = 6\.6184124434",
    "lorenz_conditioning": r"9\.9e-13 +6e\+23 ",
    "nearly_static_mode": r"omega +8\.3230377499\d{89}e-35",
    "pn_average": r"37/15\*nu\^2",
    "pn_cancellation": r"log\(r0\) in U_eps_j: O\(eps\^5\)",
    "pn_self_force": r"3PN +-0\.104795084915",
    "pn_tables": r"\\frac\{3\}\{4\}(.|\n)*\\end\{document\}",
    "redshift": r"-0\.1072206263",
    "redshift_against_pn": r"1000 +-4\.96 +-27\.85 +-28\.31",
    "series_reversion": r"891/8\*eps\^4",
    "survey": r"-0\.05522165973",
}


class Examples(unittest.TestCase):
    def assert_prints(self, pattern, *command):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(command, cwd=folder, env=environment_with_command(),
                                  capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, pattern)

    def test_every_c_example(self):
        for source in sorted(ROOT.glob("examples/*.c")):
            with self.subTest(source.name):
                self.assert_prints(PROMISES[source.stem], PROGRAMS[source.stem])

    def test_the_program_of_the_c_guide(self):
        self.assert_prints(r"^8\.430212\d+e-05 \+/- .*\n\[-0\.1291222743920494592306356300",
                           PROGRAMS["c_guide"])

    def test_reading_results_from_python(self):
        self.assert_prints(r"-0\.129122274392049459(.|\n)*p = 40: p U_gsf = -1\.04255",
                           sys.executable, ROOT / "examples" / "read_results.py")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
