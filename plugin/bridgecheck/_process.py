"""What a process may do that exists to check bridges, and that a library inside another program may not."""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

_may_fork = False


def tune_process(*, has_spare_cores: bool) -> None:
    """A run makes many lasting objects and little garbage, and its matrices are too small to gain from threads."""
    global _may_fork
    _may_fork = has_spare_cores
    gc.set_threshold(2_000_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)  # or Python would spend a tenth of the run on freeing them one by one


@contextmanager
def meanwhile(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Starts work that changes nothing on another core, and gives a function that returns its result.

    Where that cannot be done, or fails in any way, the function does the work itself.
    """
    if not can_fork():
        yield work
        return
    from multiprocessing import get_context

    context = get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def answer() -> None:
        receiver.close()
        with suppress(BaseException):
            threading.Thread(target=_end_with_parent, daemon=True).start()
            sender.send(work())

    def result() -> T:
        with suppress(EOFError, OSError):
            return receiver.recv()
        return work()

    child = context.Process(target=answer)
    with receiver:
        with sender, suppress(OSError):
            child.start()
        try:
            yield result
        finally:
            if child.pid:
                child.kill()
                child.join()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its child."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def can_fork() -> bool:
    """That is safe only on Linux, and with no other thread."""
    if sys.platform == "linux" and _may_fork:
        with suppress(OSError):
            return len(os.sched_getaffinity(0)) > 1 and len(list(Path("/proc/self/task").iterdir())) == 1
    return False
