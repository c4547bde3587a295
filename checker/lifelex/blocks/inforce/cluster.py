"""Runs work on a Dask cluster. The rules and the plans travel with it, so the workers need no shared disk."""

import hashlib
import io
import logging
import pickle
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from lifelex_dsl.compile.law import Law

from ...errors import LifelexError, Place
from ...law.library import Library, rule_errors
from ...version import __version__
from ..workers.threads import in_order
from .plans import Plans

T = TypeVar("T")
U = TypeVar("U")
_SECONDS_TO_CONNECT, _SECONDS_FOR_A_WORKER = 15, 120
# Each of a worker's threads has its own copy of the work, which keeps what it has read and computed.
_unpacked = threading.local()


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, plans: Plans) -> None:
        super().__init__(file)
        self._plans = plans

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, Law):
            return Library.law, (self._plans.library, thing.jurisdiction, Place("jurisdiction"))
        if thing is self._plans.folder:
            return pickle.loads, (pickle.dumps(thing.portable(self._plans.files_named())),)
        return NotImplemented


def _do(packed: bytes, digest: str, item: Any) -> Any:
    if getattr(_unpacked, "digest", None) != digest:
        _unpacked.work, _unpacked.digest = pickle.loads(packed), digest
    with rule_errors():
        return _unpacked.work(item)


class Cluster:
    def __init__(self, client: Any, plans: Plans) -> None:
        self._client, self._plans = client, plans

    def map(self, work: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        """In order."""
        _Packer(file := io.BytesIO(), self._plans).dump(work)
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            # As a task, unlike scattered data, it outlives the worker that holds it.
            packed = self._client.submit(bytes, file.getvalue(), pure=False)
        submit = partial(
            self._client.submit, _do, packed, hashlib.sha256(file.getvalue()).hexdigest(), pure=False
        )
        return in_order(submit, items, 2 * sum(self._client.nthreads().values()) + 2)


def _version() -> str:
    return __version__


@contextmanager
def cluster_at(address: str, plans: Plans) -> Iterator[Cluster]:
    try:
        from distributed import CancelledError, Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise LifelexError("error: a scheduler needs Dask\n  hint: pip install 'lifelex[cluster]'") from None
    place = Place(address)
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, AssertionError):
        hint = "start one with `dask scheduler`, and give the address that it prints"
        raise place.error("no Dask scheduler answers here", hint) from None
    with client:
        try:
            if not client.nthreads():
                logging.getLogger(__name__).warning("%s: waiting for a worker", address)
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
            versions = set(client.run(_version).values())
        except (OSError, ImportError, RuntimeError, pickle.UnpicklingError):
            versions = set()
        if versions != {__version__}:
            hint = (
                f"install lifelex[cluster] {__version__} on each, and start it with `dask worker {address}`"
            )
            raise place.error("this scheduler has no workers, or some lack this version of Lifelex", hint)
        try:
            yield Cluster(client, plans)
        except KilledWorker:
            raise place.error("one piece of work killed several workers", "give them more memory") from None
        except (CancelledError, CommClosedError) as problem:
            raise place.error(f"the scheduler was lost: {problem}") from None
