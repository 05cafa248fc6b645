"""calc, free symbols and averages, as users run them."""
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import ROOT, CommandTest, run


class CalcTest(CommandTest):
    def calc(self, text, *words):
        """The statements as they are printed, without their line breaks."""
        output = self.output("calc", "-", *words, input=text)
        return [" ".join(part.split()) for part in output.split("\n\n")]

    def assert_values(self, pairs, *words):
        found = self.calc("".join(f"f{i} = {f};" for i, (f, _) in enumerate(pairs)), *words)
        self.assertEqual([line.partition(" = ")[2] for line in found], [v for _, v in pairs])


class Calc(CalcTest):
    def test_functions(self):
        self.assert_values([
            ("subs(x + y^2, x = y, y = x)", "x^2 + y;"),
            ("subs(1/p + O(1/p^3), 1/p, x + x^2 + O(x^4))", "x + x^2; # + O(x^3)"),
            ("subs(x + x^2 + O(x^3), x -> Omega^(2/3))",
             "Omega^(2/3) + Omega^(4/3); # + O(Omega^2)"),
            ("expand(1/(p - 3), 1/p, 3)", "1/p + 3/p^2; # + O(1/p^3)"),
            ("expand(1/(1 - sqrt(x)), x, 3/2)", "1 + sqrt(x) + x; # + O(sqrt(x)^3)"),
            ("coefficient(x^2*log(x)/(1 - y), x, 2, log(x), 1, y, 7)", "1;"),
            ("diff(x^3*log(x) + O(x^4), x, 2)", "(5 + 6*log(x))*x; # + O(x^2)"),
            ("revert(y = x + x^2 + O(x^4))", "y - y^2 + 2*y^3; # + O(y^4)"),
            ("revert(1/p + 1/p^2 + O(1/p^3), y)", "y - y^2; # + O(y^3)"),
            ("known(zeta(3)*x + O(x^2))", "zeta(3)*x;"),
            ("(1 - e^2)^2/(1 - e^2) + e^2", "1;"),
        ])

    def test_related_symbols_follow(self):
        self.assert_values([
            ("diff(je/p, e)", "-2*e/p;"),
            ("diff(e^4, je)", "-2*e^2;"),
            ("coefficient(diff(U_gsf_pe_4PN, e), 1/p, 1)", "2*e; # + O(e^21)"),
            ("subs(je + e, e = 1/2)", "5/4;"),
            ("coefficient(U_gsf_pe, e, 4) - gsf_c", "0; # + O(1/p^5)"),
            ("diff(Delta, nu)*Delta", "-2;"),
            ("diff(V_N, Delta)", "3/4 + 1/4*Delta;"),
            ("subs(V_N, nu = 1/4) - subs(V_N, Delta = 0)", "0;"),
            ("expand(V_N, nu, 2)", "3/2 - 2*nu; # + O(nu^2)"),
            ("diff(j*e, e)", "j;"),
            ("coefficient(lambda*e^2/p + O(e^4), e, 2)", "lambda/p;"),
            ("diff(iota + e^2 + O(e^6), iota)", "0; # + O(e^4)"),
        ])

    def test_the_paper_can_be_redone(self):
        self.assert_values([
            ("revert(x = x_of_eps_j, iota = iota_of_eps_j, eps, j) - eps_of_x_iota",
             "0; # + O(x^5)"),
            ("revert(x = x_of_eps_j, iota = iota_of_eps_j, j, eps) - j_of_x_iota", "0; # + O(x^3)"),
            ("average(U_ADM, proper, adm, x, iota) - U_x_iota", "0; # + O(x^5)"),
            ("z_1 + U_gsf_pe/derive(U_0_pe, 7)^2", "0; # + O(1/p^5)"),
        ])

    def test_a_statement_may_give_its_symbol_a_remainder(self):
        self.assertEqual(self.calc("x = x + O(x^3); f = 1/(1 - x);", "f"),
                         ["f = 1 + x + x^2; # + O(x^3)"])

    def test_remainders_survive_a_round_trip(self):
        text = """a = U_gsf_pe_4PN; b = O(eps)/eps + 1/eps; c = x^(1/3) + O(x^(4/3)); d = V_N;
                  f = selfforce(Edot_hor, 6.5, 2); g = U_general;"""
        first = self.output("calc", "-", input=text)
        self.assertEqual(self.output("calc", "-", input=first), first)
        for form in "wolfram", "toolkit":
            exported = self.output("calc", "-", "b", "c", "d", "f", "--format", form, input=text)
            self.assertEqual(self.calc(exported), self.calc(text, "b", "c", "d", "f"))
        self.assertEqual(self.calc("a = x; # + O(x^2) is left out"), ["a = x;"])

    def test_eval_takes_the_file(self):
        text = "half = kappa*V_N/2; a = 2*half; b = zeta(2)/Pi^2*x^(1/3) + O(x);"
        found = self.json("eval", "-", "kappa=4", "q=1", "x=1/8", input=text)
        self.assert_covers(found["a"], Fraction(5, 2))
        self.assert_covers(found["b"], Fraction(1, 12))
        self.assertEqual((found["b_remainder"], "half" in found), ("O(x)", False))
        self.assertIn("half", self.json("eval", "-", "half", "kappa=4", "q=1", input=text))
        self.assert_refused("no variable 'kapa'", "eval", "-", "kapa=1", input="a = x;")
        self.assert_refused("missing.txt", "eval", "missing.txt", "x=1")

    def test_eval_refuses_a_negative_symbol_that_a_root_took_for_positive(self):
        self.assert_refused("counts as positive", "eval", "-", "k=-1", input="sqrt(k^2 + k^4)")
        found = self.json("eval", "-", "k=-3/4", input="f = k*sqrt(1 + k^2);")
        self.assert_covers(found["f"], Fraction(-15, 16))

    def test_refusals_give_the_place(self):
        for text, cause in (
            ("a = x;\nb = U_gsf_p;", ":2:5: unknown name 'U_gsf_p'"),
            ("a = f(x);", ":1:5: unknown function 'f'"),
            ("a = 1 + subs(x);", ":1:9: write subs(f, x = a, ...)"),
            ("a = subs(x, 2*x = 1);", "not a power of one variable"),
            ("a = subs(U_circ_x, x = 1/50);", "not known to be small"),
            ("a = coefficient(U_circ_x, x, 5);", "not determined: the remainder is O(x^5)"),
            ("a = expand(V_4PN, iota, 2);", "not known as one in iota"),
            ("a = revert(y = x + x^2);", "no remainder"),
            ("a = average(1/r, lorenz);", "'lorenz' is not"),
            ("a = derive(U_SH, 4);", "through 3PN"),
            ("a = Edot_inf;", "selfforce(Edot_inf"),
            ("x = 1/50;\na = U_circ_x;", "still holds the symbol x"),
            ("a = " + "diff(" * 101 + "x" + ", x)" * 101, "nests more than 100"),
            ("a = expand((1 + x + y + j + r + p)^500, x, 1000);", "too large"),
            ("", "no expression"),
        ):
            self.assert_refused(cause, "calc", "-", input=text)
        self.assert_refused("--symbols", "calc", "-", "--symbols", "a,2b", input="1")
        self.assert_refused("no statement defines b", "calc", "-", "b", input="a = 1;")


class Physics(CalcTest):
    def test_peters_and_mathews_with_their_1pn_corrections(self):
        # The averages as in Arun, Blanchet, Iyer and Sinha, arXiv:0908.3854.
        text = (ROOT / "examples/fluxes.txt").read_text() + """
            w = 1 - et^2;
            dE = energy - 32/5*nu^2*x^5/w^(7/2)*(1 + 73/24*et^2 + 37/96*et^4
                + x/w*(-1247/336 - 35/12*nu + (10475/672 - 1081/36*nu)*et^2
                       + (10043/384 - 311/12*nu)*et^4 + (2179/1792 - 851/576*nu)*et^6));
            dJ = angular_momentum - 4/5*nu^2*x^(7/2)/w^2*(8 + 7*et^2
                + x/w*(-1247/42 - 70/3*nu + (3019/42 - 335/3*nu)*et^2
                       + (8399/336 - 275/12*nu)*et^4));"""
        self.assertEqual(self.calc(text, "dE", "dJ", "energy_check", "angular_momentum_check"), [
            "dE = 0; # + O(x^7)", "dJ = 0; # + O(sqrt(x)^11)",
            "energy_check = 0; # + O(1/sqrt(p)^13) + O(e^10)",
            "angular_momentum_check = 0; # + O(1/p^5) + O(e^10)"])

    def test_the_tidal_redshift_has_the_circular_limit(self):
        # On circular orbits the term is -3/2 kappa m2^2 x^6/m^6, whose derivative by m1 is direct.
        # The potential -A/r^6 also adds 15 A x^5 to K, and so -5 A x^4 to iota.
        text = (ROOT / "examples/tidal.txt").read_text() + """
            A = 3/2*kappa*(1 + Delta)/(1 - Delta);
            on_circle = subs(U_tidal - 5*A*x^6*diff(V_1PN, iota), iota = 1);
            d = on_circle + 3*kappa*(1 + Delta)^2/4*x^6;"""
        self.assertEqual(self.calc(text, "d", "--symbols", "kappa"), ["d = 0; # + O(x^7)"])

    def test_odd_powers_of_phidot(self):
        self.assert_values([
            ("average(phidot, x, et)", "sqrt(x)^3; # + O(sqrt(x)^11)"),
            ("average(phidot, adm) - K*Omega_r", "0; # + O(sqrt(eps)^11)"),
            ("average(r^2*phidot^3 - phidot*(vv - rdot^2))", "0;"),
            ("subs(y_of_pe^(3/2), je = 1 - e^2) - average(phidot, p, e)", "0; # + O(1/sqrt(p)^11)"),
        ])

    def test_together_and_fragments(self):
        words = ["average", "-", "--symbols", "lambda", "--variables", "p,e", "--together"]
        self.assertIn("(1 + 3*e^2 + 3/8*e^4)*lambda*sqrt(1 - e^2)^3/p^6;",
                      self.output(*words, input="lambda/r^6 + O(ic2)"))
        fragment = self.output(*words, "--format", "latex-fragment", input="lambda/r^6 + O(ic2)")
        self.assertIn(r"\begin{align}", fragment)
        self.assertNotIn("document", fragment)


class Symbols(CalcTest):
    def derive(self, inputs, *words):
        return run("derive", *words, "--inputs", "-", "--symbols", "kappa,C", input=inputs)

    def test_a_symbol_in_the_metric_reaches_the_self_force(self):
        done = self.derive("g00 = g00 + kappa*G^4*m1*m2^3*ic2^4/r12^4;", "gsf_a")
        self.assertIn("1/2*kappa)/p^4", done.stdout)

    def test_an_ambiguity_of_the_hamiltonian_reaches_it_too(self):
        # On circular orbits this adds C nu x^4 to E - Omega J, and so -5/3 of that to E.
        edited = self.output("derive", "--show-inputs").replace("H_3PN = ", "H_3PN = C*nu/r^4 + ")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "inputs.txt").write_text(edited)
            flags = ["--inputs", f"{folder}/inputs.txt", "--symbols", "C"]
            self.assert_values([
                ("coefficient(eps_circ, C, 1)", "10/3*nu*x^4; # + O(x^5)"),
                ("coefficient(gsf_a, C, 1)", "-2/p^4; # + O(1/p^5)"),
                ("coefficient(U_gsf_pe - derive(U_gsf_pe, 4), 1/p, 4)", "0; # + O(e^22)"),
            ], *flags)

    def test_what_has_no_effect_is_noted(self):
        beyond = self.derive("g00 = g00 + kappa*ic2/r12^6;", "V_N")
        self.assertIn("no result holds kappa", beyond.stderr)
        self.assertIn("changed input d_gt", self.derive("d_gt = eps^3;", "K").stderr)
        self.assertIn("order in e", run("derive", "K", "--e-order", 4).stderr)
        done = run("average", "-", "--symbols", "kappa", input="1/r + kappa/r^6")
        self.assertIn("terms with kappa", done.stderr)

    def test_other_names_are_still_refused(self):
        self.assertIn(":1:13: unknown name 'kapa'", self.derive("g00 = g00 + kapa;", "V_N").stderr)
        self.assert_refused("declare your own", "average", "-", input="kappa/r^6")
        self.assert_refused("another name", "average", "-", "--symbols", "w", input="w/r")
        self.assert_refused("another name", "derive", "U_gsf", "--symbols", "lambda",
                            "--inputs", "-", input="d_gt = lambda*eps^3;")

    def test_shown_inputs_read_back(self):
        for names in [], ["H_1PN", "xi_MH"], ["U_gsf_pe"]:
            shown = self.output("derive", "--show-inputs", *names, "--threads", 1)
            done = run("derive", "U_gsf_pe", "--inputs", "-", input=shown)
            self.assertEqual((done.stdout, done.stderr), (self.output("derive", "U_gsf_pe"), ""))
        self.assertIn("\ng00 = ", shown)
        self.assertNotIn("H_N", shown)
        self.assert_refused("neither an input", "derive", "--show-inputs", "g11")


if __name__ == "__main__":
    unittest.main()
