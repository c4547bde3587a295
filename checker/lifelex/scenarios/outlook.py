"""An economy's file, with the scenarios that it names or generates."""

from functools import cached_property, lru_cache
from pathlib import PurePath

from lifelex_dsl.compile.law import Law

from .. import limits
from ..errors import Place
from ..files.document import parse_document
from ..files.text import Folder, decoded
from ..product.spec.economy import Economy
from ..product.spec.validation import validated
from . import generator
from .files import read_paths
from .paths import Paths
from .prescribed import count_in, shocks_in


class Outlook:
    def __init__(self, folder: Folder, name: str, named_at: Place | None = None) -> None:
        self._folder, self._beside, file = folder, PurePath(name).parent, folder.shown(name)
        self._document = parse_document(
            decoded(folder.read_bytes(name, named_at, limits.SPEC_BYTES), file), file
        )
        self.economy = economy = validated(self._document, Economy)
        if economy.generator is None and economy.test_scenarios is None:
            raise self._document.place("generator").error(
                "give this, or the files scenarios and test_scenarios"
            )
        for key in ("twenty_year", "mean_reversion"):
            if getattr(economy.generator, key, None) == 0:
                raise self._document.place("generator", key).error("this must be more than zero")

    def _read(self, key: str) -> Paths:
        economy, place = self.economy, self._document.place(key)
        if (name := getattr(economy, key)) is None:
            raise place.error("give this, or `generator`")
        name = (self._beside / name).as_posix()
        return read_paths(self._folder, name, place, economy.headings, economy.portfolio.bond_term)

    @cached_property
    def stochastic(self) -> Paths:
        if self.economy.generator and not self.economy.scenarios:
            return generator.stochastic_paths(self.economy.generator, self.economy.portfolio.bond_term)
        return self._read("scenarios")

    def tests(self, law: Law) -> Paths:
        if self.economy.generator and not self.economy.test_scenarios:
            return _generated_tests(self, law)
        if (count := self._given_tests.size) != (expected := count_in(law)):
            raise self._document.place("test_scenarios").error(
                f"expected {expected} of them, found {count:,}"
            )
        return self._given_tests

    @cached_property
    def _given_tests(self) -> Paths:
        return self._read("test_scenarios")


# Not kept in the outlook, which is sent to workers: compiled law cannot be pickled.
@lru_cache(8)
def _generated_tests(outlook: Outlook, law: Law) -> Paths:
    economy = outlook.economy
    assert economy.generator
    return generator.shocked_paths(economy.generator, economy.portfolio.bond_term, *shocks_in(law))
