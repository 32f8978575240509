"""The command reads a small model on a second core, while it imports all that comes after."""

import gc
import sys
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from bridgecheck._process import can_fork, meanwhile
from bridgecheck_core.model.errors import InputError

T = TypeVar("T")

_MOST_BYTES = 5e6  # passing a larger model back takes longer than the imports
_CHECKS = "bridgecheck._findings"
_LATER = (
    "bridgecheck._outputs.check",
    "bridgecheck._record.results",
    "bridgecheck._terminal.bridge",
    "numpy.ma",
    "numpy.random",
    "PIL.ImageDraw",
    "PIL.PngImagePlugin",
)


def with_head_start(read: Callable[[], T], sources: Iterable[object]) -> T:
    """What `read` returns or refuses. It is called again if the second process dies, so a pipe will not do."""
    if _CHECKS in sys.modules or not can_fork() or sum(map(_size, sources)) > _MOST_BYTES:
        return read()

    def outcome() -> T | InputError:
        try:
            return read()
        except InputError as refusal:
            return InputError(str(refusal))

    with meanwhile(outcome) as result:
        _prepare()
        found = result()
    if isinstance(found, InputError):
        raise found
    return found


def _size(source: object) -> float:
    try:
        return source.stat().st_size if isinstance(source, Path) and source.is_file() else float("inf")
    except OSError:
        return float("inf")


def _prepare() -> None:
    from bridgecheck._report.check import compile_report

    for name in (_CHECKS, *_LATER):
        import_module(name)
    compile_report()
    gc.freeze()  # so that no collection goes through all this again
