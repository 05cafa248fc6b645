"""Named values with their errors, for one point or for arrays."""
from __future__ import annotations

from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Iterator, Sequence

import numpy as np

from . import _core, _export
from ._numbers import decimal, error_as_shown, for_pickle

if TYPE_CHECKING:
    from os import PathLike

    from ._core import Record

# A result leaves these out for an orbit that has no spin or no inclination.
IMPLIED = {"a": 0, "x": 1, "k": 0}


class Result:
    """The keys of a command's output, as attributes or items.

    error     the error of each computed value: `r.error.U_gsf`. It covers the rounding to a float,
              and for a complex value it bounds the distance from the truth.
    bound     whether that error is "proven" or "estimated": `r.bound.U_gsf`
    ok        True, or for arrays a mask: False where the orbit does not exist or lacks its digits
    problems  for arrays, the reason for each False, by index
    notes     remarks, such as that an orbit is unstable
    about     the quantity, the digits, the conventions and the version of periastra

    A table is a Result whose values are columns. If there is just one, besides the `failures` of
    a scan, its columns are also reachable directly. For array inputs it joins the rows of all
    points, and its column `point` gives their flat index. A value that a point lacks is NaN, or -1
    among integers.
    """

    def __init__(self, record: Record, about: dict[str, Any], notes: Sequence[str] = (),
                 ok: Any = True, problems: dict[Any, str] | None = None) -> None:
        self._values, self._errors, self._bounds, tables = record
        self._tables = {name: Result(stack(rows, (len(rows),)), about)
                        for name, rows in tables.items()}
        self._about = about
        self.notes = tuple(notes)
        self.ok = ok
        self.problems = problems or {}

    def _with_columns(self, part: str) -> dict[str, Any]:
        own: dict[str, Any] = getattr(self, part)
        table = _export.main_table(self._tables)
        if table is None:
            return own
        return {**{key: value for key, value in table._with_columns(part).items()
                   if key not in self._values}, **own}

    @property
    def error(self) -> Any:
        return SimpleNamespace(**self._with_columns("_errors"))

    @property
    def bound(self) -> Any:
        return SimpleNamespace(**self._with_columns("_bounds"))

    @property
    def about(self) -> dict[str, Any]:
        return {"units": "G = c = M = 1, with M the mass of the black hole; q is the mass ratio",
                **self._about, "version": self._about.get("version", _core.version)}

    def keys(self) -> list[str]:
        return [*self._values, *self._tables]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __getitem__(self, key: str) -> Any:
        if key in self._values:
            return self._values[key]
        return self._tables[key] if key in self._tables else self._with_columns("_values")[key]

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        try:
            return self[key]
        except KeyError:
            raise AttributeError(f"no {key}; the keys are {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._with_columns("_values"), *self._tables]

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_about": self.about,
                "_values": {key: for_pickle(value) for key, value in self._values.items()}}

    def _describe(self, key: str) -> str:
        value, digits = self._values[key], self._about["digits"]
        error, bound = self._errors.get(key), self._bounds.get(key, "")
        if isinstance(value, np.ndarray):
            shown = [decimal(item, digits) for item in value.flat[:3]] + ["..."] * (value.size > 3)
            return f"{value.shape} [{', '.join(shown)}]  {bound}"
        if error is None:
            return str(value)
        return f"{decimal(value, digits)}  +/- {error_as_shown(value, error, digits)}  {bound}"

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        lines = [f"{key:{width}}  {self._describe(key)}" for key in self._values]
        for name, table in self._tables.items():
            lines += [f"{name}:", *("  " + line for line in repr(table).splitlines())]
        if self.problems:
            lines.append(f"{len(self.problems)} of {np.size(self.ok)} points are not ok")
        return "\n".join(line.rstrip() for line in [*lines, *(f"note: {n}" for n in self.notes)])

    def _contents(self) -> _export.Contents:
        columns: dict[str, Any] = {}
        for key, value in self._values.items():
            columns[key] = value
            if key in self._errors:
                columns[key + "_error"] = self._errors[key]
        if isinstance(self.ok, np.ndarray) or (self._values and not self.ok):
            columns["ok"] = self.ok
        about = {**self.about, "bounds": self._bounds, "notes": list(self.notes)}
        return _export.Contents(columns, about,
                                {name: table._contents() for name, table in self._tables.items()})

    def to_npz(self, path: str | PathLike[str]) -> None:
        """Saves KEY, KEY_error and TABLE/KEY for numpy.load, and `about` as JSON text."""
        _export.to_npz(self._contents(), path)

    def to_hdf5(self, path: Any) -> None:
        """Writes datasets, a group for each table, and `about` as attributes, into a new file or
        an open h5py group."""
        _export.to_hdf5(self._contents(), path)

    def to_pandas(self) -> Any:
        """A row for each point, or for each row of the only table, with `about` in its attrs."""
        return _export.to_pandas(self._contents())


def _column(items: list[Any], shape: tuple[int, ...]) -> Any:
    """None stands for a missing item."""
    kinds = {type(item) for item in items if item is not None}
    dtype: Any = object
    missing: Any = np.nan
    if kinds == {int} and all(abs(item or 0) < 2 ** 63 for item in items):
        dtype, missing = np.int64, -1
    elif kinds == {str}:
        dtype, missing = str, ""
    elif kinds <= {int, float, complex}:
        dtype = np.complex128 if complex in kinds else np.float64
    return np.array([missing if item is None else item for item in items], dtype).reshape(shape)


def stack(records: Sequence[Record], shape: tuple[int, ...]) -> Record:
    """One record of arrays."""
    def columns(parts: list[dict[str, Any]]) -> dict[str, Any]:
        keys = {key: None for part in parts for key in part}
        return {key: _column([part.get(key, IMPLIED.get(key)) if part else None for part in parts],
                             shape) for key in keys}

    bounds: dict[str, str] = {}
    tables: dict[str, list[Any]] = {}
    for point, (_, _, own_bounds, own_tables) in enumerate(records):
        for key, bound in own_bounds.items():
            if bounds.get(key) != "estimated":
                bounds[key] = bound
        for name, rows in own_tables.items():
            tables.setdefault(name, []).extend(
                ({"point": point, **row[0]}, *row[1:]) for row in rows)
    return (columns([record[0] for record in records]), columns([record[1] for record in records]),
            bounds, tables)
