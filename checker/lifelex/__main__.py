"""The command as a process of its own, with the settings that a library must not impose."""

import gc
import os
import signal
import sys
from contextlib import suppress

from .ending.signals import STOPPING
from .ending.status import guarded

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3


class _WithoutPandas:
    """No command uses pandas. Arrow needs none, but spends a third of a second on it if it is there."""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("the command does not use pandas", name=name)


def _command() -> int:
    # Reading a table makes many small lists, and the collector would walk the whole law again and again.
    # A check keeps nearly all that it makes for its report.
    gc.set_threshold(1_000_000 if sys.argv[1:2] == ["check"] else 100_000)
    # Nothing here multiplies matrices, and NumPy would start a thread for each core to do so.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing leaves next to nothing to collect.
    gc.disable()
    # Only here, where a failure to import is caught.
    import ctypes

    from .cli import main

    sys.meta_path.insert(0, _WithoutPandas())
    if sys.platform == "linux":
        # glibc would give each freed array back to the system, and fault the next one in page by page.
        with suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_TRIM_THRESHOLD, 2**26)
            ctypes.CDLL(None).mallopt(_MMAP_THRESHOLD, 2**24)
    # Arrow's allocator would do the same.
    os.environ.setdefault("MIMALLOC_PURGE_DELAY", "-1")
    # Pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Forked workers then leave the pages of the modules alone.
    gc.freeze()
    gc.enable()
    status = main()
    # There is no use in collecting on the way out.
    gc.freeze()
    return status


def run() -> int:
    # Ctrl+C is no accident to the workbench, but the way to close it.
    is_server = sys.argv[1:2] == ["serve"]
    return guarded(_command, [each for each in STOPPING if not (is_server and each == signal.SIGINT)])


if __name__ == "__main__":
    sys.exit(run())
