"""Times Lifelex beside its yardsticks, in one run. Needs pyliferisk, which is GPL and used only here."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyliferisk
from numpy.typing import NDArray

from filings import write_filings, write_term_filing, write_universal_filing
from lifelex.installation import shipped
from lifelex.law.library import Library, scope_of
from lifelex.product.product import load_product
from states import write_cloned_states
from trial import sized

Floats = NDArray[np.float64]
INTEREST = 0.04


def medians(jobs: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The jobs take turns, so that a busy moment slows them all."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(sized(rounds) + 1):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(each[1:]) for name, each in times.items()}


def process(*arguments: object, cache: Path, cold: bool = False) -> None:
    """A `cold` one has only what installing left it."""
    if cold:
        shutil.rmtree(cache, ignore_errors=True)
    environment = os.environ | {"LIFELEX_CACHE": str(cache)}
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, env=environment)
    assert done.returncode in (0, 1, 3) and not done.stderr, done.stderr


def peak_memory(*arguments: object, cache: Path) -> int:
    """In MiB. A small process starts it, as a child's peak counts from its parent's size."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", script, sys.executable, *map(str, arguments)]
    peak = int(subprocess.check_output(command, env=os.environ | {"LIFELEX_CACHE": str(cache)}))
    return peak >> (20 if sys.platform == "darwin" else 10)


def states(folder: Path) -> None:
    count = sized(51, 2)
    rules, one, every = write_cloned_states(folder, count)
    check = ("-m", "lifelex", "check", "--rules", rules)
    run = partial(process, *check, cache=folder / "cache")
    jobs = {"one state": partial(run, one), f"{count} states (target 3x)": partial(run, every)}
    report(medians(jobs, rounds=9), "one state")
    print(f"  {count} states take {peak_memory(*check, every, cache=folder / 'cache')} MiB (target 400)")


def whole_processes(folder: Path, filings: dict[str, Path]) -> None:
    run = partial(process, cache=folder / "cache")
    check = partial(run, "-m", "lifelex", "check")
    specimen = shipped("products") / "specimen-whole-life.yaml"
    rules = shutil.copytree(shipped("rules"), folder / "rules")

    def after_an_edit() -> None:
        with (rules / "us/me/maine.law").open("a") as file:
            file.write("\n")
        check(specimen, "--rules", rules)

    jobs = {
        "import numpy, pandas": partial(run, "-c", "import numpy, pandas"),
        "one cell (target 1.3x)": partial(check, specimen),
        "one cell, JSON (target 2x)": partial(check, specimen, "--format", "json"),
        "one cell, first run after installing (target 2x)": partial(
            check, specimen, cache=folder / "cold", cold=True
        ),
        "one cell, first run after editing a rule file": after_an_edit,
        **{
            f"468 cells, {name} (target {1.7 if name == 'minimum values' else 4}x)": partial(check, path)
            for name, path in filings.items()
        },
        "468 cells of term, with reserves (target 5x)": partial(check, write_term_filing(folder)),
        "468 cells of universal life (target 15x)": partial(check, write_universal_filing(folder)),
    }
    report(medians(jobs, rounds=9), "import numpy, pandas")


def by_hand(q: Floats, benefit: Floats, premium: Floats) -> Floats:
    v = 1 / (1 + INTEREST)
    carry, claims, due = v * (1 - q), v * q * benefit, premium > 0
    benefits, premiums, annuity = np.zeros((3, len(q) + 1, q.shape[1]))
    for t in range(len(q) - 1, -1, -1):
        benefits[t] = claims[t] + carry[t] * benefits[t + 1]
        premiums[t] = premium[t] + carry[t] * premiums[t + 1]
        annuity[t] = due[t] + carry[t] * annuity[t + 1]
    amount = benefit[:10].sum(axis=0) / (benefit[:10] > 0).sum(axis=0)
    allowance = 0.01 * amount + 1.25 * np.minimum(benefits[0] / annuity[0], 0.04 * amount)
    return np.maximum(0, benefits - premiums * ((benefits[0] + allowance) / premiums[0]))


def with_pyliferisk(tables: list[list[float]]) -> list[list[float]]:
    values = []
    for per_mille in tables:
        table = pyliferisk.Actuarial(nt=[18, *per_mille], i=INTEREST)
        for age in range(18, 96):
            insurance, annuity = 1000 * pyliferisk.Ax(table, age), pyliferisk.aax(table, age)
            adjusted = (insurance + 10 + 1.25 * min(insurance / annuity, 40)) / annuity
            values.append(
                [
                    max(0, 1000 * pyliferisk.Ax(table, later) - adjusted * pyliferisk.aax(table, later))
                    for later in range(age + 1, 121)
                ]
            )
    return values


def evaluation(filing: Path) -> None:
    """Each starts from rates and amounts already in memory, and keeps nothing between rounds."""
    product = load_product(filing)
    (law,) = Library().laws_of(product)
    q, cover = product.insured.rates["nonforfeiture"][: product.years], product.covers[-1]
    tables = [(1000 * q[:, cell]).tolist() for cell in np.flatnonzero(product.cells.age == 18)]
    jobs: dict[str, Callable[[], object]] = {
        "hand-written NumPy": partial(by_hand, q, cover.death_benefits, cover.premiums),
        "the rules (target 3x)": lambda: scope_of(law, product).value("minimum_cash_value").data,
        "pyliferisk": partial(with_pyliferisk, tables),
    }
    numpy_values, rule_values, library_values = (job() for job in jobs.values())
    np.testing.assert_allclose(rule_values, numpy_values, atol=1e-8)
    for cell, values in enumerate(library_values):
        np.testing.assert_allclose(rule_values[1 : len(values) + 1, cell], values, atol=1e-6)
    times = medians(jobs, rounds=51)
    report(times, "hand-written NumPy")
    lead = times["pyliferisk"] / times["the rules (target 3x)"]
    print(f"  pyliferisk takes {lead:.1f}x the rules (target 10x)")


def report(times: dict[str, float], yardstick: str) -> None:
    for name, seconds in times.items():
        print(f"  {name:<52}{seconds * 1000:>9.1f} ms{seconds / times[yardstick]:>8.2f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        written = write_filings(Path(scratch))
        print("Minimum cash values for 468 cells")
        evaluation(written["minimum values"])
        print("lifelex check, as a whole process")
        whole_processes(Path(scratch), written)
        print("One product in cloned states, as a whole process")
        states(Path(scratch) / "states")
