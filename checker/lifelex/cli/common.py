"""What every verb needs: its rules, its exit status, and a safe way to print."""

import argparse
import io
import sys

from ..law.library import Library

FAILED, BAD_INPUT, UNDECIDED = 1, 2, 3
Arguments = argparse.Namespace


def library_of(arguments: Arguments, examples: bool = False) -> Library:
    return Library(arguments.rules, arguments.extra_rules, examples)


def emit(text: str, as_utf8: bool = False) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8" if as_utf8 else sys.stdout.encoding, errors="replace")
    sys.stdout.write(text)
    sys.stdout.flush()
