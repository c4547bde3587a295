"""Times `lifelex reserve` beside lifelib's BasicTerm_M, in policy-months a second."""

import statistics
import tempfile
import time
from pathlib import Path

import lifelib
import modelx
import numpy as np
import pandas
import yaml

import academy_block
from audit import peak_memory, seconds
from trial import sized

POLICIES = SCENARIOS = sized(1000, 20)
LAST_AGE = 121


def policies(count):
    """The Academy's block, as separate policies with their own dates, amounts and funds."""
    chance, cells = np.random.default_rng(1), academy_block.block()
    rows = cells.iloc[chance.integers(len(cells), size=count)].reset_index(drop=True)
    face = 1000 * chance.integers(100, 2000, count)
    for name in academy_block.FUNDS:
        rows[name] = (rows[name] * face / rows.face_amount).round(2)
    issued = pandas.to_datetime(rows.issue_date) + pandas.to_timedelta(chance.integers(-180, 180, count), "D")
    months = (
        12 * (LAST_AGE - rows.issue_age) - (pandas.Timestamp("2025-12-31") - issued).dt.days * 12 / 365.25
    )
    return rows.assign(policy_id=range(count), face_amount=face, issue_date=issued), int(months.sum())


def lifelib_speed(folder: Path) -> float:
    """The projection alone, on all the months of its arrays, whether or not a policy is still in its term."""
    model = modelx.read_model(folder / "BasicTerm_M")
    start = time.perf_counter()
    points = len(model.Projection.result_pv())
    taken, months = time.perf_counter() - start, model.Projection.max_proj_len()
    model.close()
    return points * months / taken


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder, (rows, months) = Path(name), policies(POLICIES)
        rows.to_csv(folder / "in.csv", index=False)
        economy = yaml.safe_load((academy_block.PLANS.parent / "economy.yaml").read_text())
        economy["generator"]["count"] = SCENARIOS
        (folder / "economy.yaml").write_text(yaml.safe_dump(economy))
        lifelib.create("basiclife", folder / "lifelib")
        command = ["-m", "lifelex", "reserve", folder / "in.csv", "--plans", academy_block.PLANS]
        command += [
            "--valuation-date",
            "2025-12-31",
            "--economy",
            folder / "economy.yaml",
            "-o",
            folder / "r.json",
        ]
        runs = [
            (lifelib_speed(folder / "lifelib"), seconds(command), seconds([*command, "--workers", "1"]))
            for _ in range(sized(3))
        ]
        assert yaml.safe_load((folder / "r.json").read_text())["totals"]["valued"] == POLICIES
        theirs, *times = map(statistics.median, zip(*runs, strict=True))
        print(f"BasicTerm_M: {theirs / 1e6:.1f} million policy-months a second")
        for label, taken in zip(("all cores", "one core"), times, strict=True):
            speed = months * SCENARIOS / taken
            print(f"lifelex, {label}: {taken:.1f} s, {speed / 1e6:.1f} million, {speed / theirs:.1f} times")
        print(f"memory, with the workers: {peak_memory(command) / 2**20:.0f} MiB")
        economy["generator"]["count"] = 10
        (folder / "economy.yaml").write_text(yaml.safe_dump(economy))
        for count in sized((15_000, 150_000), [30]):
            policies(count)[0].to_csv(folder / "in.csv", index=False)
            print(f"memory for {count:,} policies in 10 scenarios: {peak_memory(command) / 2**20:.0f} MiB")
