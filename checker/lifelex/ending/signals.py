"""Ctrl+C, and the other requests to stop."""

import os
import signal
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

STOPPING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SECONDS_TO_TIDY = 2


class Stop:
    """The first signal unwinds the run, so that it clears away what it had half written."""

    def __init__(self, signals: Iterable[int]) -> None:
        # Kept here, because a finaliser or a library may swallow the exception.
        self.status: int | None = None
        # `nohup` and a shell's background jobs ask for some to be ignored.
        self._signals = [each for each in signals if signal.getsignal(each) != signal.SIG_IGN]
        self._is_running = True
        for each in self._signals:
            signal.signal(each, self._received)
        sys.unraisablehook = self._swallowed

    def _received(self, number: int, _: object) -> None:
        if self.status is not None:
            return
        self.status = 128 + number
        if not self._is_running:
            os._exit(self.status)
        # Unwinding waits for threads, which may be busy or stuck.
        with suppress(RuntimeError):
            deadline = threading.Timer(_SECONDS_TO_TIDY, os._exit, [self.status])
            deadline.daemon = True
            deadline.start()
        raise KeyboardInterrupt

    def _swallowed(self, unraisable: Any) -> None:
        if self.status is None:
            sys.__unraisablehook__(unraisable)

    def run_is_over(self) -> None:
        """There is nothing left to clear away, so a signal now ends the process at once."""
        self._is_running = False
