"""Actuarial notation as the rules write it: `_` lowers and `^` raises a character, or a group in braces."""

import re
from typing import Literal, NamedTuple

from .quantities import printable

_RUN = re.compile(r"([_^])(?:\{([^{}]+)\}|([^_^{}\s]))|(.[^_^]*)")


class Run(NamedTuple):
    text: str
    level: Literal["base", "sub", "sup"]


def runs_of(notation: str) -> list[Run]:
    return [
        Run(group or character, "sub" if mark == "_" else "sup") if mark else Run(plain, "base")
        for mark, group, character, plain in _RUN.findall(printable(notation))
    ]
