"""A function for each command that is not a quantity. It runs that command's own code."""
from __future__ import annotations

import json
import os
import tempfile
import threading
import warnings
from typing import TYPE_CHECKING, Any, Callable

from . import _core
from ._errors import AccuracyWarning, Note, Status, exception_for
from ._files import Files
from ._json import to_record
from ._numbers import digits_of, is_array, makers, text
from ._progress import Progress, Reporter
from ._result import Result
from ._series import Series, read_all

if TYPE_CHECKING:
    from ._core import Flag

GIVE_SERIES = ("derive", "expand", "average", "calc")
READ_FORMULAS = ("average", "calc", "eval")
# The columns that their arguments stand for, if those are numbers.
READ_TABLES = {"fit": ("p", "e", "U_gsf", "error"), "plot": ("p", "e", "U_gsf", "error"),
               "compare": ("p", "e"), "scan": ("p", "e")}
FORMULA_FLAGS = ("inputs", "against")
TEXT_FLAGS = ("format", "out", "list", "show_inputs", "together")

_one_at_a_time = threading.Lock()


class Command:
    def __init__(self, index: int, name: str, summary: str, description: str,
                 flags: list[Flag]) -> None:
        self.index, self.name = index, name
        self.flags = {flag[0].lstrip("-").replace("-", "_"): flag for flag in flags}
        listing = "".join(f"    {key}: {flag[2]}\n" for key, flag in self.flags.items() if flag[2])
        gives = "a Series, or a dict of them" if name in GIVE_SERIES else "a Result"
        self.documentation = (
            f"{summary[0].upper()}{summary[1:]}.\n\n{description}\n\nOptions:\n{listing}\n"
            "A file may be a path, its text, a Series, a Result, or a mapping of columns.\n"
            f"Returns {gives}; with `format`, the text that the command prints.")

    def _name_numbers(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> list[Any]:
        """Moves numbers that were given by position into keywords; returns the other arguments."""
        def is_file(given: Any) -> bool:
            if isinstance(given, str):
                return len(arguments) < 2 or os.path.exists(given) or "\n" in given
            return isinstance(given, os.PathLike) or hasattr(given, "keys") and \
                getattr(given, "ndim", 2) == 2

        names = READ_TABLES.get(self.name)
        if not names or not arguments or is_file(arguments[0]):
            return list(arguments)
        if len(arguments) > len(names) or keywords.keys() & names[:len(arguments)]:
            raise TypeError(f"{self.name}() takes by position only, and once: {', '.join(names)}")
        keywords.update(zip(names, arguments))
        return []

    def _operands(self, arguments: list[Any], keywords: dict[str, Any], files: Files) -> list[str]:
        """Takes out of keywords those that are not flags: columns, or the variables of eval."""
        others = {key: keywords.pop(key) for key in list(keywords) if key not in self.flags}
        if self.name in READ_TABLES:
            if others:
                orbit = {key: keywords.pop(key) for key in ("p", "e", "a", "x") if key in keywords}
                arguments.append({**orbit, **others})
            return [files.path_of(argument, False) for argument in arguments]
        if others and self.name != "eval":
            raise TypeError(f"{self.name}() has no option {next(iter(others))}; its options are "
                            + ", ".join(self.flags))
        if any(map(is_array, others.values())):
            raise TypeError("eval() takes one point; call a Series on arrays")
        names_series = self.name == "eval" and arguments and str(arguments[0]).isidentifier()
        if self.name in READ_FORMULAS and not names_series:
            arguments[:1] = [files.path_of(argument, True) for argument in arguments[:1]]
        words = [text(item) for argument in arguments
                 for item in (argument if is_array(argument) else [argument])]
        return words + [f"{key}={text(value)}" for key, value in others.items()]

    def _words(self, keywords: dict[str, Any], files: Files) -> list[str]:
        words = []
        for key, value in keywords.items():
            flag, takes_value, _ = self.flags[key]
            if not takes_value:
                words += [flag] if value else []
            else:
                value = files.path_of(value, True) if key in FORMULA_FLAGS else text(value)
                words.append(f"{flag}={value}")
        return words

    def _gives_json(self, keywords: dict[str, Any]) -> bool:
        formats = self.flags["format"][2] if "format" in self.flags else None
        return self.name not in GIVE_SERIES and "json" in (formats or "") and \
            not any(keywords.get(key) for key in TEXT_FLAGS)

    def _read_output(self, output: str, keywords: dict[str, Any], notes: list[str],
                     ok: bool) -> Result | Series | dict[str, Series] | str | None:
        if output and self._gives_json(keywords):
            digits = digits_of({key: text(value) for key, value in keywords.items()})
            about = {"quantity": self.name, "digits": digits}
            return Result(to_record(json.loads(output), makers(digits)), about, notes, ok)
        if output and self.name in GIVE_SERIES and not any(map(keywords.get, TEXT_FLAGS)):
            return read_all(output)
        return output or None

    def _run(self, arguments: tuple[Any, ...], keywords: dict[str, Any],
             progress: Progress) -> tuple[int, str, str, list[str]]:
        with tempfile.TemporaryDirectory() as folder, Reporter(progress) as reporter:
            files = Files(folder)
            operands = self._operands(self._name_numbers(arguments, keywords), keywords, files)
            words = self._words(keywords, files) + ["--format=json"] * self._gives_json(keywords)
            with _one_at_a_time:
                status, message, output, said = _core.run(
                    self.index, tuple(map(os.fsencode, [*words, "--", *operands])), reporter)
            return status, files.unnamed(message), output, files.unnamed(said).splitlines()

    def function(self) -> Callable[..., Any]:
        def run(*arguments: Any, progress: Progress = True, **keywords: Any) -> Any:
            keywords = {key: value for key, value in keywords.items() if value is not None}
            status, message, output, said = self._run(arguments, keywords, progress)
            notes = [line.removeprefix("note: ") for line in said]
            for note in notes:
                warnings.warn(note, Note, stacklevel=2)
            result = self._read_output(output, keywords, notes, status == Status.OK)
            if status == Status.CHECK and self.name == "scan":
                warnings.warn(message, AccuracyWarning, stacklevel=2)
            elif status != Status.OK:
                raise exception_for(status, message, result)
            return result

        run.__name__ = run.__qualname__ = self.name
        run.__module__ = "periastra"
        run.__doc__ = self.documentation
        return run


def functions() -> dict[str, Callable[..., Any]]:
    return {command[1]: Command(*command).function() for command in _core.commands()}
