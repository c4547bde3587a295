"""Times the HTML report and the workbench in Chromium, beside a page with nothing in it."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import lifelex
from filings import write_filings, write_term_filing
from trial import sized

ROUNDS = sized(9)
PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"
# From a keystroke in the form until the new verdict and charts are painted.
EDIT = """async (rate) => {
  const input = document.querySelector("input[name='nonforfeiture.interest']");
  const watch = (done) => new MutationObserver(done).observe(byId("report"), { childList: true });
  const redrawn = new Promise(watch);
  const start = performance.now();
  input.value = rate;
  input.dispatchEvent(new Event("input"));
  await redrawn;
  return (await PAINTED) - start;
}""".replace("PAINTED", PAINTED)


def opening(page: Page, path: Path) -> float:
    times = []
    for _ in range(ROUNDS):
        page.goto(path.as_uri())
        times.append(page.evaluate(PAINTED))
    return statistics.median(times)


def reports(page: Page, folder: Path) -> float:
    (folder / "empty.html").write_text("<!doctype html><p>Nothing")
    specs = {"whole life, all failing": write_filings(folder)["a jump in every cell"]}
    specs["term with reserves"] = write_term_filing(folder)
    empty = opening(page, folder / "empty.html")
    print(f"Opening a report of 468 cells (targets 2,000 ms, 5 MB); an empty page takes {empty:.0f} ms")
    for name, spec in specs.items():
        lifelex.check(spec).write(path := folder / "report.html")
        took = opening(page, path)
        print(f"  {name:<32}{took:>6.0f} ms{took / empty:>7.1f}x{path.stat().st_size / 1e6:>6.1f} MB")
    return empty


def manual(page: Page, folder: Path, empty: float) -> None:
    path = folder / "law.html"
    subprocess.run(
        [sys.executable, "-m", "lifelex", "rules", "book", "-o", path, *sized([], ["--jurisdiction", "CN"])],
        check=True,
        capture_output=True,
    )
    took = opening(page, path)
    print(f"  {'the manual':<32}{took:>6.0f} ms{took / empty:>7.1f}x{path.stat().st_size / 1e6:>6.1f} MB")


def edits(page: Page, empty: float) -> None:
    print("From an edit in the workbench to the new verdict (target 300 ms)")
    command = [sys.executable, "-m", "lifelex", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
            page.wait_for_selector("h1")
            page.on("dialog", lambda dialog: dialog.accept())
            for example in ("failing/whole-life", "passing/twenty-pay-life", "reserves/term-to-95"):
                page.select_option("#examples", example)
                page.wait_for_timeout(1000)
                took = statistics.median(page.evaluate(EDIT, f"3.{n}%") for n in range(ROUNDS))
                print(f"  {example:<32}{took:>6.0f} ms{took / empty:>7.1f}x")
        finally:
            server.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        nothing = reports(tab, Path(scratch))
        manual(tab, Path(scratch), nothing)
        edits(tab, nothing)
