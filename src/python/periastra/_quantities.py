"""A function for each entry of the library's table of quantities."""
from __future__ import annotations

import inspect
import math
from typing import TYPE_CHECKING, Any, Callable

from . import _core
from ._arrays import Grid, single, solve_grid
from ._numbers import digits_of, exact, is_array, makers, text
from ._progress import Progress, Reporter
from ._result import Result

if TYPE_CHECKING:
    from ._core import Record

# These may be given by position even where they can be left out; so may every required input.
POSITIONAL = ("p", "e", "n")
# A sequence given for one of these is a single value, and does not broadcast.
LISTS = ("only", "resonance")
BLANKS = {"real": math.nan, "complex": complex(math.nan, math.nan), "integer": -1}
SHARED_HELP = """\
    store: path of an SQLite file that keeps results and resumes unfinished work
    progress: False for none, or a function of (stage, fraction done, seconds left)

Inputs broadcast. Values are floats up to 15 digits, and mpmath numbers beyond. One
point raises ValueError if it is bad, and AccuracyError if it lacks its digits. In an
array both are False in `ok`, and the second gives an AccuracyWarning."""


class Quantity:
    def __init__(self, description: Record) -> None:
        texts, _, _, tables = description
        rows = {name: [row[0] for row in table] for name, table in tables.items()}
        self.name: str = texts["name"]
        self.texts = texts
        self.inputs = {row["name"]: row for row in rows.get("inputs", [])}
        self.options = {row["name"]: row for row in rows["options"]
                        if row["name"] not in self.inputs}
        self.columns = rows["columns"]
        self.positional = [name for name, row in self.inputs.items()
                           if row["required"] == "yes" or name in POSITIONAL]
        self.about = {"quantity": self.name, "conventions": texts["description"],
                      "keys": {row["key"]: row["help"] for row in self.columns}}

    def documentation(self) -> str:
        def listing(rows: Any, key: str) -> str:
            return "".join(f"    {row[key]}: {row['help']}\n" for row in rows)

        summary = self.texts["summary"]
        return (f"{summary[0].upper()}{summary[1:]}.\n\n{self.texts['description']}\n\n"
                f"Keys of the Result:\n{listing(self.columns, 'key')}\n"
                f"Inputs:\n{listing(self.inputs.values(), 'name')}\n"
                f"Options:\n{listing(self.options.values(), 'name')}{SHARED_HELP}")

    def signature(self) -> inspect.Signature:
        kinds = inspect.Parameter
        keywords = [name for name in (*self.inputs, *self.options, "store")
                    if name not in self.positional]
        return inspect.Signature([
            *(kinds(name, kinds.POSITIONAL_OR_KEYWORD, default=None) for name in self.positional),
            *(kinds(name, kinds.KEYWORD_ONLY, default=None) for name in keywords),
            kinds("progress", kinds.KEYWORD_ONLY, default=True)])

    def sort(self, arguments: tuple[Any, ...],
             keywords: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
        """The inputs and the options. The library judges the names of inputs."""
        if len(arguments) > len(self.positional):
            raise TypeError(f"{self.name}() takes by position only: {', '.join(self.positional)}")
        inputs = {name: value for name, value in zip(self.positional, arguments)
                  if value is not None}
        options = {}
        for name, value in keywords.items():
            if name in inputs:
                raise TypeError(f"{self.name}() got {name} twice")
            if value is not None and name in OPTIONS and name not in self.inputs:
                options[name] = text(value)
            elif value is not None:
                inputs[name] = text(value) if name in LISTS else value
        return inputs, options

    def function(self) -> Callable[..., Result]:
        blank = {row["key"]: BLANKS[row["kind"]] for row in self.columns
                 if row["kind"] in BLANKS and "table" not in row}

        def compute(*arguments: Any, store: Any = None, progress: Progress = True,
                    **keywords: Any) -> Result:
            inputs, options = self.sort(arguments, keywords)
            digits = digits_of(options)
            about, make = {**self.about, "digits": digits, "options": options}, makers(digits)
            opened = None if store is None else _core.open_store(store)
            with Reporter(progress) as reporter:
                if not any(map(is_array, inputs.values())):
                    point = {name: exact(value) for name, value in inputs.items()}
                    return single(_core.compute(self.name, point, options, opened, reporter, make),
                                  about)
                grid = Grid(inputs)
                cores = _threads(options)
                shared = {**options, "threads": str(max(cores // max(grid.size, 1), 1))}
                return solve_grid(
                    grid, lambda point, report: _core.compute(self.name, point, shared, opened,
                                                              report, make),
                    cores, about, blank, reporter)

        compute.__name__ = compute.__qualname__ = self.name
        compute.__module__ = "periastra"
        compute.__doc__ = self.documentation()
        setattr(compute, "__signature__", self.signature())
        return compute


def _threads(options: dict[str, str]) -> int:
    given = options.get("threads")
    if given is not None and not (given.isdigit() and int(given) > 0):
        raise ValueError(f"threads: '{given}' is not a positive integer")
    return _core.cores() if given is None else int(given)


QUANTITIES = [Quantity(outcome[2]) for outcome in _core.quantities()]
OPTIONS = {name for quantity in QUANTITIES for name in quantity.options}


def functions() -> dict[str, Callable[..., Result]]:
    return {quantity.name: quantity.function() for quantity in QUANTITIES}
