"""One computation for each point of broadcast inputs, on all cores."""
from __future__ import annotations

import math
import threading
import time
import warnings
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from . import _core
from ._errors import AccuracyWarning, Status, exception_for
from ._numbers import as_array, exact
from ._progress import Reporter
from ._result import Result, stack

if TYPE_CHECKING:
    from ._core import Inputs, Outcome, Report

    Solver = Callable[[Inputs, Report], Outcome]

WAIT_SECONDS = 0.1


class _Stopped(Exception):
    """Ends a worker's computation, through its progress callback."""


class Grid:
    def __init__(self, inputs: dict[str, Any]) -> None:
        arrays = np.broadcast_arrays(*map(as_array, inputs.values()))
        self.shape: tuple[int, ...] = arrays[0].shape
        self.size: int = arrays[0].size
        self.arrays = dict(zip(inputs, arrays))

    def point(self, index: int) -> Inputs:
        return {name: exact(array.flat[index]) for name, array in self.arrays.items()}


def _missing(point: Inputs) -> Outcome | None:
    """NaN marks a point that is not there, as in the results of an earlier call."""
    for name, value in point.items():
        if isinstance(value, float) and not math.isfinite(value) or value == "nan":
            return Status.DOMAIN, f"{name} is {value}", ({}, {}, {}, {}), ()
    return None


class _Pool:
    def __init__(self, grid: Grid, solve: Solver) -> None:
        self._grid, self._solve = grid, solve
        self._lock = threading.Lock()
        self._waiting = iter(range(grid.size))
        self._running: dict[int, float] = {}
        self._failure: BaseException | None = None
        self.outcomes: dict[int, Outcome] = {}

    def _solve_point(self, index: int) -> Outcome:
        def report(stage: str, done: float, seconds_left: float) -> None:
            if self._failure:
                raise _Stopped
            self._running[threading.get_ident()] = done

        point = self._grid.point(index)
        outcome = _missing(point) or self._solve(point, report)
        self._running.pop(threading.get_ident(), None)
        if outcome[0] in (Status.INPUT, Status.SYSTEM):
            raise exception_for(*outcome[:2])
        return outcome

    def _work(self) -> None:
        try:
            while not self._failure:
                with self._lock:
                    index = next(self._waiting, None)
                if index is None:
                    break
                self.outcomes[index] = self._solve_point(index)
        except BaseException as failure:
            self._failure = self._failure or failure
        finally:
            _core.end_thread()

    def run(self, workers: int, name: str, report: Reporter) -> None:
        threads = [threading.Thread(target=self._work) for _ in range(workers)]
        started = time.monotonic()
        try:
            for thread in threads:
                thread.start()
            for thread in threads:
                while thread.is_alive():
                    thread.join(WAIT_SECONDS)
                    done = (len(self.outcomes) + sum(self._running.copy().values())) \
                        / self._grid.size
                    left = (time.monotonic() - started) * (1 - done) / done if done else -1
                    report(f"{name} at {self._grid.size} points", done, left)
        except BaseException as failure:
            self._failure = failure
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
        if self._failure:
            raise self._failure


def _fill_inputs(values: dict[str, Any], grid: Grid, ok: Any) -> None:
    """A point without a result still shows the numbers that it was given."""
    for name, given in grid.arrays.items():
        column = values.get(name)
        if column is None or column.dtype.kind not in "fiO":
            continue
        for index in np.flatnonzero(~ok):
            if isinstance(given.flat[index], (int, float, np.number)) and \
                    (column.dtype.kind != "i" or float(given.flat[index]).is_integer()):
                column.flat[index] = given.flat[index]


def solve_grid(grid: Grid, solve: Solver, workers: int, about: dict[str, Any],
               blank: dict[str, Any], report: Reporter) -> Result:
    """blank gives the values of the keys that are to be there even if no point has a result."""
    pool = _Pool(grid, solve)
    pool.run(min(workers, grid.size), about["quantity"], report)
    outcomes = [pool.outcomes[index] for index in range(grid.size)]
    ok = np.array([outcome[0] == Status.OK for outcome in outcomes], bool).reshape(grid.shape)
    values, errors, bounds, tables = stack([outcome[2] for outcome in outcomes], grid.shape)
    if not values:
        values = {key: np.full(grid.shape, value) for key, value in blank.items()}
        errors = {key: np.full(grid.shape, np.nan) for key, value in blank.items()
                  if not isinstance(value, int)}
    _fill_inputs(values, grid, ok)

    problems = {tuple(map(int, np.unravel_index(index, grid.shape))): outcomes[index][1]
                for index in np.flatnonzero(~ok)}
    short = [message for status, message, _, _ in outcomes
             if status not in (Status.OK, Status.DOMAIN)]
    if short:
        warnings.warn(f"{len(short)} of {grid.size} points fell short, and are False in `ok`; the "
                      f"first: {short[0]}", AccuracyWarning, stacklevel=3)
    notes = {note: None for outcome in outcomes for note in outcome[3]}
    return Result((values, errors, bounds, tables), about, list(notes), ok, problems)


def single(outcome: Outcome, about: dict[str, Any]) -> Result:
    status, message, record, notes = outcome
    result = Result(record, about, notes, status == Status.OK)
    if not result.ok:
        raise exception_for(status, message, result)
    return result
