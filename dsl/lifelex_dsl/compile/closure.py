"""What each name rests on at any depth. It is found when asked for, as a run asks about few names."""

from collections.abc import Iterator, Mapping


class Closure(Mapping[str, frozenset[str]]):
    def __init__(self, direct: Mapping[str, Mapping[str, object]], like: "Closure | None" = None) -> None:
        """What is found for one that it is `like` holds here, if it passes nothing that differs."""
        self._direct = direct
        self._found: dict[str, frozenset[str]] = {}
        self._found_elsewhere = like._found if like else {}
        self._differing = _differing(direct, like._direct) if like else set()

    def __getitem__(self, name: str) -> frozenset[str]:
        if name not in self._found:
            found = self._found_elsewhere.get(name)
            if found is None or name in self._differing or not self._differing.isdisjoint(found):
                found = self._search(name)
            self._found[name] = found
        return self._found[name]

    def _search(self, name: str) -> frozenset[str]:
        found: set[str] = set()
        pending = list(self._direct[name])
        while pending:
            if (each := pending.pop()) not in found:
                found.add(each)
                if each in self._found:
                    found |= self._found[each]
                else:
                    pending += self._direct.get(each, ())
        return frozenset(found)

    def __iter__(self) -> Iterator[str]:
        return iter(self._direct)

    def __len__(self) -> int:
        return len(self._direct)


def _differing(
    one: Mapping[str, Mapping[str, object]], other: Mapping[str, Mapping[str, object]]
) -> set[str]:
    apart = (name for name, each in one.items() if other.get(name, each) is not each)
    return (one.keys() ^ other.keys()) | {name for name in apart if one[name].keys() != other[name].keys()}
