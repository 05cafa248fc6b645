"""Quantities on numbers and on arrays."""
import inspect
import json
import os
import pickle
import signal
import threading
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import periastra as pa
from command import run

pytestmark = pytest.mark.filterwarnings("error::periastra.AccuracyWarning")

# Akcay et al. give the first digits; the rest agree between our two gauges.
U_CIRCULAR = Fraction("-0.12912227439204946")


def printed(*words):
    return json.loads(run(*words, "--format", "json").stdout)


def test_every_command_is_a_function():
    names = run("no-such-command").stderr.split("are ")[1].strip().split(", ")
    assert len(names) > 12
    for name in names:
        assert getattr(pa, name).__doc__ and name in pa.__all__
    assert list(inspect.signature(pa.mode).parameters)[:5] == ["p", "e", "l", "m", "n"]
    assert run("--version").stdout.split()[1] == pa.__version__


def test_keys_values_and_labels_are_the_commands():
    result, expected = pa.mode(10, 0.4, 2, 2, 1), printed("mode", "-p", 10, "-e", 0.4, "-l", 2,
                                                          "-m", 2, "-n", 1, "--digits", 30)
    assert result.keys() == list(expected) and result.ok is True
    assert abs(Fraction(result.H) - Fraction(expected["H"]["value"])) <= result.error.H < 1e-13
    truth = complex(float(expected["A"]["re"]["value"]), float(expected["A"]["im"]["value"]))
    assert abs(result.A - truth) <= result.error.A + 1e-16
    assert result.bound.H == "proven" and pa.redshift(10, 0).bound.U_gsf == "estimated"


def test_every_spelling_of_a_number_is_one_orbit():
    mpmath = pytest.importorskip("mpmath")
    spellings = [0.1, "0.1", "1/10", Fraction(1, 10), Decimal("0.1"), np.float32(0.1),
                 np.float64(0.1), np.array(0.1)]
    assert {pa.orbit(10, e, digits=30).e for e in spellings} == {Fraction(1, 10)}
    assert set(pa.orbit(10, spellings[:5], digits=30).e) == {Fraction(1, 10)}
    assert pa.orbit(10, np.float32([0.1]), digits=30).e[0] == Fraction(1, 10)
    with mpmath.workdps(50):
        third = mpmath.mpf(1) / 3
    assert abs(pa.orbit(10, third, digits=30).e - Fraction(1, 3)) < 1e-50


def test_errors_cover_the_rounding_to_floats():
    pytest.importorskip("mpmath")
    p = np.random.default_rng(12).uniform(8, 50, 40)
    rough, fine = pa.orbit(p, 0.3, digits=15), pa.orbit(p, 0.3, digits=40)
    assert rough.E.dtype == np.float64 and fine.E.dtype == object
    for key in ("E", "T_r", "Omega_phi"):
        assert all(0 < abs(a - b) <= error < 2e-16 * a
                   for a, b, error in zip(rough[key], fine[key], getattr(rough.error, key)))


def test_many_digits_survive_any_context():
    mpmath = pytest.importorskip("mpmath")
    result = pickle.loads(pickle.dumps(pa.orbit("10", "0", digits=40)))
    with mpmath.workdps(90):
        assert abs(result.E - mpmath.sqrt(mpmath.mpf(64) / 70)) <= result.error.E < 1e-40
        _, shown, _, shown_error, _ = repr(result).splitlines()[2].split()
        assert 0 < abs(mpmath.mpf(shown) - result.E) < mpmath.mpf(shown_error) < 1e-39


def test_arrays_and_complex_numbers_pickle_with_every_bit():
    pytest.importorskip("mpmath")
    result = pa.radial(2, 0.1, [10, 11, 1], digits=40)
    kept = pickle.loads(pickle.dumps(result))
    assert kept.X_in[:2].tolist() == result.X_in[:2].tolist() and np.isnan(kept.X_in[2])
    assert kept.X_in[0]._mpc_[0][3] > 130


def test_inputs_broadcast_and_missing_orbits_are_masked():
    result = pa.redshift(np.array([10, 6.1, np.nan])[:, None], [0, 0.1], digits=6)
    assert result.ok.tolist() == [[True, True], [True, False], [False, False]]
    assert abs(Fraction(result.U_gsf[0, 0]) - U_CIRCULAR) <= result.error.U_gsf[0, 0]
    assert np.isnan(result.U_gsf[~result.ok]).all() and result.p[1, 1] == 6.1
    assert "separatrix" in result.problems[1, 1]
    assert np.isnan(pa.flux([5.0], 0.5).Edot_inf).all()
    assert pa.flux([], 0.5).Edot_inf.shape == (0,)
    assert pa.orbit(np.ma.array([10, 11], mask=[0, 1]), 0).ok.tolist() == [True, False]


def test_threads_do_not_change_the_values():
    one, many = (pa.flux([10, 12, 14], 0.2, digits=5, threads=n) for n in (1, 4))
    assert one.Edot_inf.tolist() == many.Edot_inf.tolist()


def test_tables_are_columns():
    pair = pa.orbit(omega_r=0.012, omega_phi=0.066)
    assert pair.orbits.e.shape == (2,) and pair.e == pair.orbits.e[0]
    both = pa.orbit(omega_r=[0.012, 0.008], omega_phi=[0.066, 0.0095])
    assert both.orbits.point.tolist() == [0, 0, 1]


@pytest.mark.parametrize("cause, arguments, keywords", [
    ("separatrix", (6, 0.5), {}), ("not finite", (np.nan, 0), {}), ("10x", ("10x", 0), {}),
    ("-e is missing", (10,), {}), ("no input 'ecc'", (10, 0), {"ecc": 1}),
    ("digits", (10, 0), {"digits": 0}), ("gauge=lorenz", ([10, 11], 0), {"gauge": "lorenz"}),
    ("threads", ([10, 11], 0), {"threads": 0}), ("null", ("1\0", 0), {})])
def test_bad_input_is_a_value_error(cause, arguments, keywords):
    with pytest.raises(ValueError, match=cause):
        pa.flux(*arguments, **keywords)


def test_a_shortfall_is_never_silent():
    with pytest.raises(pa.AccuracyError, match="did not reach") as caught:
        pa.flux(10, 0, lmax=3)
    assert abs(caught.value.result.Edot_inf - 6.15037e-5) <= caught.value.result.error.Edot_inf
    with pytest.warns(pa.AccuracyWarning, match="2 of 2"):
        assert not pa.flux([10, 11], 0, lmax=3).ok.any()
    with pytest.raises(pa.AccuracyError, match="range of a float"):
        pa.radial(400, 0, 100)


@pytest.mark.parametrize("p", [20, [20, 21, 22]])
def test_ctrl_c_stops_a_job_of_hours(p):
    def interrupt(*_):
        if not sent.is_set():
            sent.set()
            os.kill(os.getpid(), signal.SIGINT)

    sent = threading.Event()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        pa.redshift(p, 0.8, digits=40, progress=interrupt)
    signal.signal(signal.SIGINT, before)
    assert threading.active_count() == 1


def test_a_store_serves_what_it_kept(tmp_path):
    store = tmp_path / "kept.db"
    kept = pa.flux([10, 11], 0.1, digits=10, store=store)
    served = pa.flux([11, 10], 0.1, digits=3, store=store)
    assert served.Edot_inf.tolist() == kept.Edot_inf[::-1].tolist()
    (tmp_path / "text.db").write_text("no store " * 100)
    with pytest.raises(ValueError, match="text.db"):
        pa.flux(10, 0, store=tmp_path / "text.db")


def test_files_and_frames_carry_conventions_and_version(tmp_path):
    result = pa.orbit([10, 5], 0.1)
    result.to_npz(tmp_path / "r.npz")
    with np.load(tmp_path / "r.npz") as saved:
        about = json.loads(str(saved["about"]))
        assert saved["E_error"][0] == result.error.E[0] and saved["ok"].tolist() == [True, False]
    assert about["version"] == pa.__version__ and about["bounds"]["E"] == "proven"
    assert "G = c = M = 1" in about["units"]

    h5py = pytest.importorskip("h5py")
    pa.orbit(omega_r=0.012, omega_phi=0.066, digits=30).to_hdf5(tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as saved:
        assert saved.attrs["version"] == pa.__version__
        assert abs(Fraction(saved["orbits/Omega_r"][1].decode()) - Fraction("0.012")) < 1e-32

    pytest.importorskip("pandas")
    frame = result.to_pandas()
    assert frame["E"][0] == result.E[0] and frame.attrs["version"] == pa.__version__
    assert len(pa.orbit(omega_r=0.012, omega_phi=0.066).to_pandas()) == 2


def test_orbits_with_and_without_spin_share_an_array():
    orbits = pa.orbit(10, 0.1, a=[0, 0.5, 0.5, 2], x=[1, 1, 0.3, 1])
    assert orbits.a.tolist() == [0, 0.5, 0.5, 2] and orbits.x.tolist() == [1, 1, 0.3, 1]
    modes = pa.modes(10, 0, a=0.5, x=[1, 0.5], lmax=2, kmax=1, digits=3)
    assert modes.k.tolist() == [0] * 3 + [-1, 0, 1] * 3
    pytest.importorskip("mpmath")
    assert pa.orbit(10, 0.1, a=[0, 0.5, 2], digits=20).a.tolist() == [0, Fraction(1, 2), 2]


def test_a_list_of_keys_or_a_resonance_does_not_broadcast():
    both = pa.eob([40, 50], only=["eob_a", "rho"], digits=2)
    assert np.isfinite(both.eob_a).all() and np.isfinite(both.rho).all()
    orbit = pa.orbit(e=0.4, resonance=(2, -3))
    assert 2 * orbit.Omega_phi == pytest.approx(3 * orbit.Omega_r)


def test_the_error_shown_is_within_a_unit_of_the_last_digit():
    orbit = pa.orbit(10, 0, digits=3)
    shown = {line.split()[0]: line.split()[1:4:2] for line in repr(orbit).splitlines()}
    assert shown["J_r"] == ["0", "0"]
    assert abs(float(shown["E"][0]) - orbit.E) < float(shown["E"][1]) < 1e-3
