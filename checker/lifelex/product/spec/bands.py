"""Face-amount bands: their names, and which of them a file's label means."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from ... import limits
from ...files.words import squeezed
from .fields import FieldError, Reader, positive_amount, within


class Band(NamedTuple):
    name: str
    least_face: float


def _word(label: str) -> str:
    return squeezed(label).removeprefix("band")


def _bands(value: Any) -> tuple[Band, ...]:
    if not isinstance(value, list | tuple | dict) or not 1 <= len(value) <= limits.BANDS:
        hint = "give each band's least face amount, as in [25000, 100000] or {A: 25000, B: 100000}"
        raise FieldError(f"expected 1 to {limits.BANDS} bands", hint)
    pairs = value.items() if isinstance(value, dict) else enumerate(value)
    bands = [
        Band(str(key if isinstance(value, dict) else key + 1).strip(), within(key, positive_amount, each))
        for key, each in pairs
    ]
    if len({_word(each.name) for each in bands} - {""}) < len(bands):
        raise FieldError("each band needs a name of its own")
    if [each.least_face for each in bands] != sorted({each.least_face for each in bands}):
        raise FieldError("list the bands from the smallest face amount up")
    return tuple(bands)


_FACE = {"type": "number", "exclusiveMinimum": 0}
Bands = Annotated[
    tuple[Band, ...],
    Reader(
        _bands, anyOf=[{"type": "array", "items": _FACE}, {"type": "object", "additionalProperties": _FACE}]
    ),
]


def _first_amount(label: str) -> float | None:
    """Of `$100,000-249,999` or `250K+`."""
    found = re.match(
        r"(?:band|from)?[ :]*\$? ?([0-9]{1,3}(?:[,. ][0-9]{3})+|[0-9]{1,12}) ?([km]\b)?", label.lower()
    )
    return float(re.sub("[,. ]", "", found[1])) * {"k": 1e3, "m": 1e6}.get(found[2], 1) if found else None


def bands_meant(bands: Sequence[Band], labels: Sequence[str]) -> dict[str, str | None]:
    """Raises ValueError with the cause, a hint and the label."""
    if not bands and len(labels) > 1:
        hint = "give the spec each band's least face amount, as in `bands: {1: 25000, 2: 100000}`"
        raise ValueError("these rates vary by band, and the spec has no bands", hint, labels[1])
    meanings: dict[str, str | None] = {}
    for label in labels if bands else ():
        named = [each for each in bands if _word(each.name) == _word(label)]
        under = re.sub(r"(?i)^(under|below|less than|<) ?", "", label)
        # `Under 100,000` is the band before the one that starts there.
        pairs = pairwise(bands) if under != label else zip(bands, bands, strict=True)
        sized = [each for each, bound in pairs if bound.least_face == _first_amount(under)]
        if not (found := named or sized):
            known = ", ".join(f"{name} (from {face:,.0f})" for name, face in bands)
            raise ValueError(f"`{label}` is not one of the spec's bands", f"they are {known}", label)
        meanings[label] = found[0].name
    return meanings
