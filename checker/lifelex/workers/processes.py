"""Work on forked processes, for where it is mostly Python."""

import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import active_children, get_context
from typing import Any, NamedTuple, Protocol, TypeVar

from ..errors import LifelexError
from ..library import rule_errors
from .threads import in_order

T = TypeVar("T")
U = TypeVar("U")


class Workers(Protocol):
    def map(self, work: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        """In order, with only a few items in memory."""


# What forked workers inherit. Compiled law cannot be pickled.
_work: Callable[[Any], Any] = str


def _do(item: Any) -> Any:
    with rule_errors():
        return _work(item)


def _serve(work: Callable[[Any], Any], parent: int) -> None:
    """A worker leaves Ctrl+C to its parent, and does not outlive it."""
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class Processes(NamedTuple):
    """Only Linux forks them safely, so elsewhere the work is done in turn."""

    workers: int

    def map(self, work: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        if self.workers < 2 or sys.platform != "linux":
            yield from map(work, items)
            return
        others = set(active_children())
        pool = ProcessPoolExecutor(self.workers, get_context("fork"), _serve, (work, os.getpid()))

        def submit(item: T) -> Future[U]:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                # The only other threads are the idle ones of NumPy and Arrow.
                return pool.submit(_do, item)

        try:
            yield from in_order(submit, items, 4 * self.workers)
        except (KeyboardInterrupt, GeneratorExit):
            for each in set(active_children()) - others:
                each.terminate()
            raise
        except BrokenProcessPool:
            raise LifelexError(
                "error: a worker process was killed\n  hint: with --workers 1 there are none"
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)
