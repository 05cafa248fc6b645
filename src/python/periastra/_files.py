"""Strings, series and arrays where a command expects a file."""
from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from ._numbers import as_array, text
from ._result import Result
from ._series import Series

FILE_NAME = re.compile(r"[^\n=;#]*\.[A-Za-z]+")


def table_text(columns: Any) -> str:
    """CSV of a mapping from names to arrays that broadcast."""
    names = list(columns.keys())
    arrays = np.broadcast_arrays(*(as_array(columns[name]) for name in names))
    rows = zip(*(array.flat for array in arrays))
    return "".join(",".join(map(text, row)) + "\n" for row in (names, *rows))


def _columns_of(result: Result) -> dict[str, Any]:
    """Of the points that are ok, each computed value followed by its error."""
    if "orbits" in result.keys() and "p" not in result.keys():
        result = result.orbits
    errors, columns = vars(result.error), {}
    for key in result:
        if isinstance(result[key], Result) or np.iscomplexobj(result[key]):
            continue
        kept = np.broadcast_to(result.ok, np.shape(result[key]))
        columns[key] = as_array(result[key])[kept]
        if key in errors:
            columns[key + "_error"] = as_array(errors[key])[kept]
    return columns


class Files:
    """Temporary files in one folder."""

    def __init__(self, folder: str) -> None:
        self._folder = Path(folder)
        self._count = 0

    def _write(self, contents: str) -> str:
        self._count += 1
        path = self._folder / f"text{self._count}"
        path.write_text(contents, encoding="utf-8")
        return str(path)

    def path_of(self, given: Any, is_formula: bool) -> str:
        """A string names a file if there is one, or if it has an ending such as .txt. Otherwise it
        is formulas, or a table if it has several lines."""
        if isinstance(given, os.PathLike):
            return str(os.fspath(given))
        if isinstance(given, str):
            is_name = os.path.exists(given) or FILE_NAME.fullmatch(given)
            return self._write(given) if not is_name and (is_formula or "\n" in given) else given
        if isinstance(given, Series):
            return self._write(str(given))
        if isinstance(given, Result):
            return self._write(table_text(_columns_of(given)))
        if is_formula and isinstance(given, dict):
            return self._write("".join(
                str(value) if isinstance(value, Series) else f"{name} = {value};\n"
                for name, value in given.items()))
        if hasattr(given, "keys"):
            return self._write(table_text(given))
        raise TypeError(f"expected a path, text, a Series or a table, not {type(given).__name__}")

    def unnamed(self, message: str) -> str:
        """The message without the names of temporary files."""
        return message.replace(f"{self._folder}{os.sep}", "")
