"""Gives every accident an exit status of its own: 0 and 1 are verdicts."""

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress

from .signals import Stop
from .streams import Outlet, watched_streams

# The last two are what a shell gives for SIGINT and SIGPIPE.
UNWRITTEN, CRASHED, INTERRUPTED, UNREAD = 2, 4, 130, 141


def guarded(command: Callable[[], int], signals: Iterable[int]) -> int:
    """The status that the process must now exit with."""
    stop = Stop(signals)
    try:
        try:
            output, messages = watched_streams()
            _whoever_exits_give(CRASHED)
            status = _status_of(command, stop, output)
            status = _once_flushed(status, output, messages)
        finally:
            stop.run_is_over()
    except BaseException:
        # Even telling of an accident can fail, when memory is short.
        status = CRASHED
    if stop.status:
        # Python would wait for any thread that is left.
        os._exit(stop.status)
    with suppress(Exception):
        _whoever_exits_give(status)
    return status


def _status_of(command: Callable[[], int], stop: Stop, output: Outlet) -> int:
    try:
        return command()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BaseException as problem:
        # `argparse` ends in this way: with 0 after help, and with 2 on a bad argument.
        if isinstance(problem, SystemExit) and problem.code in (0, 2):
            return int(problem.code)
        if stop.status is None and output.failure is None:
            _tell_of(problem)
        return CRASHED


def _tell_of(problem: BaseException) -> None:
    if sys.flags.dev_mode:
        sys.excepthook(type(problem), problem, problem.__traceback__)
    if isinstance(problem, MemoryError):
        cause, hint = "out of memory", "allow it more, or give it less at a time"
    elif isinstance(problem, ImportError):
        cause, hint = f"cannot load a module: {problem}", "install Lifelex again, and check the free memory"
    else:
        cause = f"Lifelex itself failed: {problem!r}"
        hint = "please report this; with PYTHONDEVMODE=1 it prints where"
    print(f"error: {cause}\n  hint: {hint}", file=sys.stderr)


def _once_flushed(status: int, output: Outlet, messages: Outlet) -> int:
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    if output.failure and not isinstance(output.failure, BrokenPipeError):
        print(f"error: cannot write the output: {output.failure.strerror}", file=sys.stderr)
    sys.stderr.flush()
    # A message that was lost must not hide the accident that it told of.
    if failure := output.failure or (None if status in (UNWRITTEN, CRASHED) else messages.failure):
        return UNREAD if isinstance(failure, BrokenPipeError) else UNWRITTEN
    return status


def _whoever_exits_give(status: int) -> None:
    """OpenBLAS calls C's `exit(1)` when it is short of memory. The last handler to be set runs first."""
    if sys.platform != "win32":
        with suppress(AttributeError, ImportError, OSError):
            import ctypes

            libc = ctypes.CDLL(None)
            libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(status), None)
