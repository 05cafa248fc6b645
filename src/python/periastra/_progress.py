"""The progress of a long job, on standard error."""
import sys
import time
from typing import Callable, Union

# True shows it, False hides it, and a function takes (stage, fraction done, seconds left or -1).
Progress = Union[bool, Callable[[str, float, float], object]]

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.2
FIRST_LOG_SECONDS = 10.0


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.0f} hours"


class Reporter:
    """One line that is redrawn in a terminal or notebook; in a log, lines ever more rarely."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._started = time.monotonic()
        self._next = QUIET_SECONDS
        self._width = 0

    def __call__(self, stage: str, done: float, seconds_left: float) -> None:
        elapsed = time.monotonic() - self._started
        if callable(self._progress):
            self._progress(stage, done, seconds_left)
        elif self._progress and sys.stderr and elapsed >= self._next:
            left = f", about {_duration(seconds_left)} left" if seconds_left >= 1 else ""
            share = f": {done:.0%}" if done > 0 or seconds_left >= 0 else ""
            self._show(f"periastra: {stage}{share}{left}", elapsed)

    def _show(self, line: str, elapsed: float) -> None:
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)
            self._next = elapsed + REDRAW_SECONDS
        elif elapsed >= FIRST_LOG_SECONDS:
            print(line, file=sys.stderr, flush=True)
            self._next = 2 * elapsed

    def __enter__(self) -> "Reporter":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
