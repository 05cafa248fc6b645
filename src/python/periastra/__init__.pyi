from os import PathLike
from typing import Any, Callable, Optional, Sequence, Union

from ._errors import AccuracyError as AccuracyError
from ._errors import AccuracyWarning as AccuracyWarning
from ._errors import CheckError as CheckError
from ._errors import Note as Note
from ._progress import Progress
from ._result import Result as Result
from ._series import Series as Series
from ._surface import Surface as Surface

# A float, integer, text, Fraction, Decimal or mpmath number, or an array of them.
_Numbers = Any
_Names = Union[str, Sequence[str]]
_Store = Union[None, str, PathLike[str]]

__version__: str

def redshift(p: _Numbers = ..., e: _Numbers = ..., *, digits: int = ..., threads: int = ...,
             store: _Store = ..., progress: Progress = ..., **more: Any) -> Result: ...
def flux(p: _Numbers, e: _Numbers, *, digits: int = ..., threads: int = ..., store: _Store = ...,
         progress: Progress = ..., **more: Any) -> Result: ...
def modes(p: _Numbers, e: _Numbers, *, digits: int = ..., threads: int = ..., store: _Store = ...,
          progress: Progress = ..., **more: Any) -> Result: ...
def orbit(p: _Numbers = ..., e: _Numbers = ..., *, digits: int = ..., threads: int = ...,
          store: _Store = ..., progress: Progress = ..., **more: Any) -> Result: ...
def mode(p: _Numbers, e: _Numbers, l: _Numbers, m: _Numbers, n: _Numbers = ..., *,  # noqa: E741
         digits: int = ..., threads: int = ..., store: _Store = ..., progress: Progress = ...,
         **more: Any) -> Result: ...
def radial(l: _Numbers, omega: _Numbers, r: _Numbers, *, digits: int = ...,  # noqa: E741
           threads: int = ..., store: _Store = ..., progress: Progress = ...,
           **more: Any) -> Result: ...
def dynamics(p: _Numbers, e: _Numbers, *, only: _Names = ..., digits: int = ...,
             threads: int = ..., store: _Store = ..., progress: Progress = ...,
             **more: Any) -> Result: ...
def eob(p: _Numbers, *, only: _Names = ..., digits: int = ..., threads: int = ...,
        store: _Store = ..., progress: Progress = ..., **more: Any) -> Result: ...
def isco(e: _Numbers = ..., *, only: _Names = ..., digits: int = ..., threads: int = ...,
         store: _Store = ..., progress: Progress = ..., **more: Any) -> Result: ...

# These four give a Series, a dict of them by name, or text if a format is named.
def derive(*names: _Names, order: Optional[int] = ..., **flags: Any) -> Any: ...
def expand(name: str, *, order: _Numbers = ..., e_order: int = ..., **flags: Any) -> Any: ...
def average(formulas: Union[str, Series, PathLike[str]], **flags: Any) -> Any: ...
def calc(formulas: Union[str, Series, PathLike[str]], *names: _Names, **flags: Any) -> Any: ...

# The other commands, and any quantity that the library gains.
def __getattr__(name: str) -> Callable[..., Any]: ...
