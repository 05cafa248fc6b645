"""Numbers on their way into and out of the library."""
from __future__ import annotations

import importlib
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._core import Makers

DEFAULT_DIGITS = 12
FLOAT_DIGITS = 15


def optional_module(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as missing:
        raise ImportError(f"{purpose} needs the package {name}") from missing


def exact(value: Any) -> float | str:
    """A float, which the library reads as its shortest decimal, or exact text."""
    if isinstance(value, (float, str)):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if hasattr(value, "_mpf_") and not hasattr(value, "is_Rational"):
        # Its own text would have only the digits of the current context.
        negative, mantissa, exponent, _ = value._mpf_
        if mantissa:
            return str((-1) ** negative * int(mantissa) * Fraction(2) ** int(exponent))
    return str(value)


def text(value: Any) -> str:
    """As on the command line, where a list has commas."""
    if is_array(value):
        return ",".join(text(item) for item in as_array(value).flat)
    number = exact(value)
    return repr(float(number)) if isinstance(number, float) else number


def is_array(value: Any) -> bool:
    return not isinstance(value, (float, int, str)) and np.ndim(value) > 0


def as_array(values: Any) -> Any:
    """A list keeps each item's own type, so that none is rounded to suit the others."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(values.mask, np.nan, values.data.astype(object))
    return np.asarray(values, dtype=None if hasattr(values, "dtype") else object)


def fraction(number: str) -> Fraction:
    """Through Decimal, which reads any number of digits."""
    above, _, below = number.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def _real(mantissa: int, exponent: int) -> Any:
    """This and _complex keep every bit, whatever the precision of mpmath's context."""
    mpmath = importlib.import_module("mpmath")
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(mantissa, exponent))


def _complex(*parts: Any) -> Any:
    mpmath = importlib.import_module("mpmath")
    return mpmath.mp.make_mpc(tuple(getattr(part, "_mpf_", mpmath.libmp.fnan) for part in parts))


def makers(digits: int) -> Makers:
    """How the extension is to make numbers: None stands for floats."""
    if digits <= FLOAT_DIGITS:
        return None
    optional_module("mpmath", f"more than {FLOAT_DIGITS} digits")
    return _real, _complex, fraction


def digits_of(options: dict[str, str]) -> int:
    """The library refuses what is not a number of digits."""
    try:
        return int(float(options.get("digits", DEFAULT_DIGITS)))
    except (ValueError, OverflowError):
        return DEFAULT_DIGITS


def decimal(value: Any, digits: int) -> str:
    if hasattr(value, "_mpf_") or hasattr(value, "_mpc_"):
        return str(optional_module("mpmath", "this number").nstr(value, digits))
    return f"{value:.{digits}g}" if isinstance(value, (float, complex)) else str(value)


def error_as_shown(value: Any, error: Any, digits: int) -> str:
    """Two digits that also cover the rounding of the value to its digits."""
    upwards = Context(prec=2, rounding=ROUND_CEILING)
    size = Decimal(decimal(abs(value), digits))
    # Half a unit of the last digit; of a complex number, in both parts.
    rounding = Decimal("0.71" if value.imag else "0.5").scaleb(size.adjusted() + 1 - digits)
    shown = upwards.add(Decimal(decimal(error, 17)), rounding if size else 0)
    return f"{shown:.1e}" if shown else "0"


def _revive(parts: list[tuple[int, int]]) -> Any:
    numbers = [_real(*part) for part in parts]
    return _complex(*numbers) if len(numbers) == 2 else numbers[0]


class _Whole:
    """Pickles as the mpmath number that it stands for, with every bit."""

    def __init__(self, parts: Any) -> None:
        self._parts = [((-1) ** negative * int(mantissa), int(exponent))
                       for negative, mantissa, exponent, _ in parts]

    def __reduce__(self) -> tuple[Any, ...]:
        return _revive, (self._parts,)


def for_pickle(value: Any) -> Any:
    """mpmath 1.4 rounds what it unpickles to the precision of the current context."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        return np.array([for_pickle(item) for item in value.flat], object).reshape(value.shape)
    if hasattr(value, "_mpf_"):
        return _Whole([value._mpf_])
    return _Whole(value._mpc_) if hasattr(value, "_mpc_") else value
