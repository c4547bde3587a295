"""What every verb needs: its rules, its exit status, and a safe way to print."""

import argparse
import io
import os
import sys

from ..errors import LifelexError
from ..library import Library

FAILED, BAD_INPUT, UNDECIDED = 1, 2, 3
Arguments = argparse.Namespace


def library_of(arguments: Arguments, examples: bool = False) -> Library:
    return Library(arguments.rules, arguments.extra_rules, examples)


def emit(text: str, as_utf8: bool = False) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8" if as_utf8 else sys.stdout.encoding, errors="replace")
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as problem:
        # Python would try the broken stream again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(problem, BrokenPipeError):
            raise LifelexError(f"error: cannot write the output: {problem.strerror}") from None
