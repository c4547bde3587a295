"""Work on forked processes, for where it is mostly Python.

`ProcessPoolExecutor` and `Pool` share one pipe among their workers, and wait for ever if one dies while it
writes there. Here each has a pipe of its own, which its death closes.
"""

import os
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from multiprocessing import get_context
from queue import SimpleQueue
from typing import Any, NamedTuple, NoReturn, Protocol, TypeVar

from ...ending.signals import STOPPING
from ...errors import LifelexError
from ...law.library import rule_errors
from .threads import in_order

T = TypeVar("T")
U = TypeVar("U")


class Workers(Protocol):
    def map(self, work: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        """In order, with only a few items in memory."""


class Processes(NamedTuple):
    """Only Linux forks them safely, so elsewhere the work is done in turn."""

    workers: int

    def map(self, work: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        if self.workers < 2 or sys.platform != "linux":
            yield from map(work, items)
            return
        rest = iter(items)
        first, crew, couriers = list(islice(rest, self.workers)), _Crew(), ThreadPoolExecutor(self.workers)
        try:
            for _ in first:
                crew.fork(work)
            yield from in_order(
                lambda item: couriers.submit(crew.do, item), chain(first, rest), 4 * self.workers
            )
        finally:
            # This frees each thread that waits on a pipe.
            crew.kill()
            couriers.shutdown(cancel_futures=True)
            crew.close()


class _Crew:
    def __init__(self) -> None:
        self._processes: list[Any] = []
        self._idle: SimpleQueue[Any] = SimpleQueue()

    def fork(self, work: Callable[[Any], Any]) -> None:
        """The worker inherits its work, as compiled law cannot be pickled."""
        context = get_context("fork")
        # Or the worker could get a signal while it still has its parent's handlers.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, STOPPING)
        try:
            ours, theirs = context.Pipe()
            # The only other threads are the idle ones of NumPy and Arrow.
            with theirs, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                process = context.Process(target=_serve, args=(work, theirs, os.getpid()), daemon=True)
                process.start()
                self._processes.append(process)
                self._idle.put(ours)
        except OSError as problem:
            raise _worker_error(f"cannot start a worker process: {problem.strerror}") from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def do(self, item: Any) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send(item)
            result, problem = pipe.recv()
        except (EOFError, OSError):
            # The run is lost, so the items before this one are not worth waiting for.
            self.kill()
            raise _worker_error("a worker process was killed") from None
        finally:
            self._idle.put(pipe)
        if problem is not None:
            raise problem
        return result

    def kill(self) -> None:
        for each in self._processes:
            each.kill()

    def close(self) -> None:
        for each in self._processes:
            each.join()
        while not self._idle.empty():
            self._idle.get().close()


def _worker_error(cause: str) -> LifelexError:
    return LifelexError(f"error: {cause}\n  hint: with --workers 1 there are none")


def _serve(work: Callable[[Any], Any], pipe: Any, parent: int) -> NoReturn:
    """A worker leaves Ctrl+C to its parent, and does not outlive it."""
    try:
        for each in STOPPING:
            signal.signal(each, signal.SIG_DFL if each == signal.SIGTERM else signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPPING)
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
        while True:
            item = pipe.recv()
            try:
                with rule_errors():
                    pipe.send((work(item), None))
            except Exception as problem:
                if not isinstance(problem, LifelexError):
                    problem.add_note(f"In a worker: {traceback.format_exc()}")
                pipe.send((None, problem))
    finally:
        os._exit(1)


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
