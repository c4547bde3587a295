"""Work on threads, for where NumPy and Arrow do it and the interpreter is free."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")
U = TypeVar("U")


def ahead(items: Iterator[T]) -> Iterator[T]:
    """The items, each made while the one before is in use."""
    # The context holds NumPy's handling of errors.
    following: Callable[[], T | None] = partial(copy_context().run, lambda: next(items, None))
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(following)
        while (item := coming.result()) is not None:
            coming = pool.submit(following)
            yield item


def mapped(function: Callable[[T], U], items: Iterable[T], threads: int = 2) -> Iterator[U]:
    """In order, with one more item in memory than there are threads."""
    with ThreadPoolExecutor(threads) as pool:
        yield from in_order(lambda item: pool.submit(copy_context().run, function, item), items, threads)


def in_order(submit: Callable[[T], Any], items: Iterable[T], most_waiting: int) -> Iterator[Any]:
    running: deque[Future[Any]] = deque()
    for item in items:
        running.append(submit(item))
        if len(running) > most_waiting:
            yield running.popleft().result()
    while running:
        yield running.popleft().result()
