"""What each name rests on at any depth. It is found when asked for, as a run asks about few names."""

from collections.abc import Collection, Iterator, Mapping


class Closure(Mapping[str, frozenset[str]]):
    def __init__(self, direct: Mapping[str, Collection[str]]) -> None:
        self._direct = direct
        self._found: dict[str, frozenset[str]] = {}

    def __getitem__(self, name: str) -> frozenset[str]:
        if name not in self._found:
            found: set[str] = set()
            pending = list(self._direct[name])
            while pending:
                if (each := pending.pop()) not in found:
                    found.add(each)
                    if each in self._found:
                        found |= self._found[each]
                    else:
                        pending += self._direct.get(each, ())
            self._found[name] = frozenset(found)
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._direct)

    def __len__(self) -> int:
        return len(self._direct)
