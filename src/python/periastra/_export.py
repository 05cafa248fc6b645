"""Results as .npz and HDF5 files, and as pandas frames."""
from __future__ import annotations

import json
from typing import Any, NamedTuple

import numpy as np

from ._numbers import optional_module


class Contents(NamedTuple):
    columns: dict[str, Any]
    about: dict[str, Any]
    tables: dict[str, Any]  # of Contents


def main_table(tables: dict[str, Any]) -> Any:
    """The only table, not counting the failures of a scan; or None."""
    others = [table for name, table in tables.items() if name != "failures"]
    return others[0] if len(others) == 1 else None


def _all_digits(number: Any) -> str:
    """Text that reads back as the same mpmath number, at its own precision."""
    parts = getattr(number, "_mpc_", None) or [getattr(number, "_mpf_", None)]
    if parts[0] is None:
        return str(number)
    bits = max(part[3] for part in parts)
    return str(optional_module("mpmath", "this number").nstr(number, max(bits, 0) // 3 + 12))


def _storable(value: Any) -> Any:
    """Numbers that floats cannot hold become text."""
    array = np.asarray(value)
    if array.dtype != object:
        return array
    return np.array([_all_digits(item) for item in array.flat], str).reshape(array.shape)


def to_npz(contents: Contents, path: Any) -> None:
    arrays = {}
    for name, part in {"": contents, **contents.tables}.items():
        folder = name + "/" if name else ""
        arrays.update({folder + key: _storable(value) for key, value in part.columns.items()})
        arrays[folder + "about"] = np.array(json.dumps(part.about))
    np.savez(path, **arrays)


def to_hdf5(contents: Contents, target: Any) -> None:
    h5py = optional_module("h5py", "to_hdf5")
    if not isinstance(target, h5py.Group):
        with h5py.File(target, "w") as file:
            to_hdf5(contents, file)
        return
    for key, value in contents.columns.items():
        array = _storable(value)
        is_text = array.dtype.kind == "U"
        target.create_dataset(key, data=array.astype(object) if is_text else array,
                              dtype=h5py.string_dtype() if is_text else None)
    for key, value in contents.about.items():
        target.attrs[key] = value if isinstance(value, (str, int)) else json.dumps(value)
    for name, table in contents.tables.items():
        to_hdf5(table, target.create_group(name))


def to_pandas(contents: Contents) -> Any:
    pandas = optional_module("pandas", "to_pandas")
    frame = pandas.DataFrame({key: np.ravel(value) for key, value in contents.columns.items()})
    frame.attrs = dict(contents.about)
    table = main_table(contents.tables)
    if table is None:
        return frame
    rows = to_pandas(table)
    points = frame.drop(columns=[key for key in frame if key in rows])
    points = points.iloc[table.columns.get("point", [0] * len(rows))] if len(frame) else points
    joined = pandas.concat([points.reset_index(drop=True), rows], axis=1)
    joined.attrs = {**contents.about,
                    "bounds": {**contents.about["bounds"], **table.about["bounds"]}}
    return joined
