"""Series, and the commands that take strings and arrays for files."""
import pickle
from fractions import Fraction

import numpy as np
import pytest

import periastra as pa

pytestmark = pytest.mark.filterwarnings("ignore::periastra.Note")


def test_a_series_evaluates_on_arrays():
    series = pickle.loads(pickle.dumps(pa.derive("U_gsf_pe", order=1)))
    p, e = np.array([20.0, 40.0])[:, None], np.array([0, 0.3])
    assert np.allclose(series(p=p, e=e), -(1 - e**2) / p - 2 * (1 - e**2)**2 / p**2, 1e-15, 0)
    assert series.evaluate(p=40, e=0).bound.U_gsf_pe == "proven"
    assert series.symbols == ["je", "p"]
    assert pa.eval("U_gsf_pe", p=40, e=0, order=1).U_gsf_pe == pytest.approx(series(p=40, e=0))
    with pytest.raises(ValueError, match="zz"):
        series(p=40, e=0, zz=0.1)


def test_sympy_and_latex():
    sympy = pytest.importorskip("sympy")
    for name, point in (("U_gsf", {"y": Fraction(1, 50), "lambda": Fraction(4, 5)}),
                        ("U_gsf_4PN", {"p": 30, "e": Fraction(1, 4)})):
        series = pa.derive(name)
        value = series.sympy().subs({sympy.Symbol(key): item for key, item in point.items()})
        assert float(value) == pytest.approx(series(**point), rel=1e-14)
    assert series._repr_latex_().startswith(r"\begin{align*}")


def test_several_names_and_formats():
    assert list(pa.derive("U_gsf_pe", "U_0_pe")) == ["U_gsf_pe", "U_0_pe"]
    assert "def U_gsf_pe" in pa.derive("U_gsf_pe", format="python")
    with pytest.raises(ValueError, match="U_none"):
        pa.derive("U_none")
    with pytest.raises(TypeError, match="no option ordre"):
        pa.derive("U_gsf_pe", ordre=2)


def test_average_and_verify_take_strings():
    # The virial theorem: <1/r> = eps at leading order.
    mean = pa.average("1/r + O(ic2)")
    assert mean(eps=0.01) == 0.01
    assert pa.verify(against="U_gsf_pe = -je/p + O(1/p^2);").failed == 0
    assert pa.verify(against=pa.derive("U_gsf_pe")).failed == 0
    with pytest.raises(pa.CheckError) as caught:
        pa.verify(against="U_gsf_pe = -2*je/p + O(1/p^2);")
    assert caught.value.result.checks.status.tolist() == ["failed"]
    with pytest.raises(ValueError, match=r"^text1:1:5"):
        pa.average("1/r )")


def test_fit_takes_arrays_and_results():
    data = pa.redshift(np.geomspace(100, 1e4, 10).round(), 0, digits=14)
    for fit in (pa.fit(data), pa.fit(data.p, data.e, data.U_gsf, data.error.U_gsf),
                pa.fit(p=data.p, e=0, U_gsf=data.U_gsf, error=data.error.U_gsf)):
        row = fit.name.tolist().index("a_2")
        assert abs(fit.value[row] + 5) <= fit.error.value[row] < 1e-3


def test_compare_and_scan_take_numbers():
    assert pa.compare(10, 0, digits=6).U_gsf_1PN == pytest.approx(-0.12)
    with pytest.warns(pa.AccuracyWarning, match="1 of 3"):
        scan = pa.scan(p=[10, 20, 2], e=0, digits=6)
    assert scan.orbits.p.tolist() == [10, 20] and "light ring" in scan.failures.message[0]


def test_calc_and_expand_give_series_with_their_remainders():
    series = pa.expand("U_gsf", order=2, e_order=2)
    assert series.remainders["e"] == 4 and pa.derive("U_gsf_pe", order=1).remainders == {"1/p": 3}
    assert series(p=100, e=0) == pytest.approx(-0.010205, rel=1e-14)
    assert pa.verify(against=pa.expand("Edot_inf", order=1, e_order=2)).failed == 0
    assert pa.calc("f = kappa*x^2;", symbols=["kappa", "x"])(kappa=2, x=3) == 18


def test_a_long_derivation_stops_at_ctrl_c():
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pa.derive("U_0_geodesic", order=30, progress=interrupt)


def test_names_follow_the_formulas():
    formulas = "f = 2*x; g = 3*x;"
    assert pa.calc(formulas, "g")(x=1) == 3 and list(pa.calc(formulas, ["g", "f"])) == ["g", "f"]
    assert pa.eval(formulas, "f", x=4).f == 8
    assert list(pa.derive(["K", "Omega_r"], order=1)) == ["K", "Omega_r"]


def test_a_missing_file_is_not_read_as_a_formula():
    with pytest.raises(ValueError, match="no-such.txt: cannot be read"):
        pa.average("no-such.txt")


def test_a_failed_orbit_leaves_a_scan_its_columns():
    with pytest.warns(pa.AccuracyWarning):
        scan = pa.scan(p=[10, 2, 20], e=0, a=[0, 0.5], quantity="modes", lmax=2, digits=3)
    assert scan.p.tolist() == [10, 20] * 2 and scan.a.tolist() == [0, 0, 0.5, 0.5]
    assert scan.A.shape == scan.error.A.shape == scan.point.shape == (12,)
    pytest.importorskip("pandas")
    assert scan.to_pandas().p.tolist() == ([10] * 3 + [20] * 3) * 2
