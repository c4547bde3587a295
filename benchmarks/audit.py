"""Times `lifelex audit` beside pandas reading the same file, and checks that it finds the planted faults."""

import compileall
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas

import block
from trial import sized

SIZES = (100_000, 1_000_000, 10_000_000)
PART = 1_000_000
STATUSES = {"": "pass", "cash_value": "fail", "reserve": "fail", "row": "rejected"}


def memory_of(pid: int) -> int:
    """In bytes, with its workers. A page that they share counts once."""
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = 1024 * int(next(each for each in lines if each.startswith("Pss:")).split()[1])
        return own + sum(
            map(memory_of, map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split()))
        )
    return 0


def seconds(command: list[object]) -> float:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *map(str, command)], capture_output=True)
    assert done.returncode in (0, 1, 2, 3) and b"Traceback" not in done.stderr, done.stderr
    return time.perf_counter() - start


def peak_memory(command: list[object]) -> int:
    """In a run of its own, as watching slows it."""
    running = subprocess.Popen(
        [sys.executable, *map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    peak = 0
    while running.poll() is None:
        peak = max(peak, memory_of(running.pid))
        time.sleep(0.02)
    return peak


def parts(size: int):
    return (block.policies(min(size, PART), seed, seed * PART) for seed in range(-(-size // PART)))


def verify(size: int, results: Path) -> int:
    planted = 0
    for expected, found in zip(
        parts(size),
        pandas.read_csv(results, dtype={"policy_id": str, "reason": str}, chunksize=PART),
        strict=True,
    ):
        found = found.reset_index(drop=True)
        assert (found.policy_id == expected.policy_id).all()
        assert (found.status == expected.fault.map(STATUSES)).all()
        for name in ("minimum_cash_value", "minimum_reserve"):
            assert ((found[name] - expected[name]).abs() < 0.0051)[expected.fault != "row"].all()
        planted += (expected.fault != "").sum()
    return planted


def main(folder: Path, sizes: list[int]) -> None:
    # An installed package has its bytecode, as pandas does.
    for package in ("checker", "dsl"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    block.write_plans(folder / "plans")
    for size in sizes:
        inforce, results = folder / "inforce.csv", folder / "results.csv"
        for number, part in enumerate(parts(size)):
            block.extract(part).to_csv(
                inforce, mode="a" if number else "w", header=not number, index=False, float_format="%.2f"
            )
        audit = [
            "-m",
            "lifelex",
            "audit",
            inforce,
            "--plans",
            folder / "plans",
            "--valuation-date",
            block.VALUED,
            "-o",
            results,
        ]
        reading = ["-c", f"import pandas; pandas.read_csv({str(inforce)!r})"]
        memory = peak_memory(audit)
        times = [(seconds(audit), seconds(reading)) for _ in range(sized(7 if size <= PART else 3))]
        ours, theirs = map(statistics.median, zip(*times, strict=True))
        print(
            f"{size:>12,} policies {ours:6.1f} s {ours / theirs:5.1f}x read_csv ({theirs:.2f} s)"
            f" {memory / 2**20:5.0f} MiB; found the {verify(size, results):,} faults planted, and no other"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(
            Path(scratch),
            [int(each) for each in sys.argv[1:] if each.isdigit()] or sized(list(SIZES), [2000]),
        )
