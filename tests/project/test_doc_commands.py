"""Every command and sample in the docs is run, page by page, in a folder of its own."""

import importlib.util
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import urllib.request
from contextlib import ExitStack, contextmanager

import pytest

from specs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PLACEHOLDERS = {
    "SPEC": "products/passing/whole-life.yaml",
    "NAME...": "minimum_cash_value",
    "KIND": "term",
    "CODE": "WY",
    "text|csv|json": "csv",
}
# CI takes these steps itself before any test, with every extra.
INSTALLING = re.compile(r"python3 -m venv \S+|\. \S+/activate|pip install .*\[([a-z,]+)\]'|pytest.*")
# These are VS Code's own tools. test_editor_files.py checks the extension that they are given.
OF_THE_EDITOR = ("cd", "npm", "npx", "code")


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text())


def commands(page):
    """Those of its blocks, and then those in its text that do more than name a verb."""
    lines = [line for each in blocks(page, "sh") for line in each.splitlines()]
    prose = re.sub(r"(?s)```.*?```", "", page.read_text())
    lines += re.findall(r"`(lifelex (?:rules \w+|(?!rules)\w+) [^`]+)`", prose)
    return [each.strip() for line in lines for each in line.split(" && ")]


@contextmanager
def started(*words):
    running = subprocess.Popen(
        [sys.executable, "-m", *words], stdout=subprocess.PIPE, text=True, start_new_session=True
    )
    with running:
        try:
            yield running
        finally:
            os.killpg(running.pid, signal.SIGKILL)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def run_lifelex(run, words):
    if words[0] == "serve":
        with started("lifelex", *words, "--port", "0") as server:
            address = re.search(r"http://127\S+", server.stdout.readline())[0]
            assert (
                b"Lifelex"
                in urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address).read()
            )
    elif words[:2] == ["rules", "lsp"]:
        subprocess.run([sys.executable, "-m", "lifelex", *words], input=b"", check=True)
    else:
        status, output, error = run(*words)
        is_verdict = words[0] in ("check", "audit", "reserve", "profit", "fix", "values")
        assert status in ((0, 1, 3) if is_verdict else (0,)) and (output or error), (words, output, error)


def run_python(words):
    if ">" in words:
        *words, _, target = words
        assert subprocess.check_output([sys.executable, *words], cwd=ROOT) == (ROOT / target).read_bytes()
        return
    if not os.environ.get("CI") and not (importlib.util.find_spec("lifelib") and shutil.which("chromium")):
        pytest.skip("the benchmarks need their extra, and Chromium")
    assert subprocess.check_output([sys.executable, *words, "--trial"], cwd=ROOT)


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "products", tmp_path / "products")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [each for each in PAGES if commands(each)], ids=lambda page: page.name)
def test_commands(page, workplace, run):
    saved = re.findall(r"(?s)[Ss]aved as\s`([^`]+)`[^`]*```\w+\n(.*?)```", page.read_text())
    assert set(blocks(page, "law")) <= {text for _, text in saved}
    for name, text in saved:
        (workplace / name).parent.mkdir(exist_ok=True)
        (workplace / name).write_text(text)
    port = str(free_port())
    with ExitStack() as background:
        for command in commands(page):
            on_loopback = command.replace("10.0.0.1", "127.0.0.1").replace("8786", port)
            program, *words = (
                PLACEHOLDERS.get(each, each) for each in shlex.split(on_loopback, comments=True)
            )
            if program == "lifelex":
                run_lifelex(run, words)
            elif program == "python":
                run_python(words)
            elif program == "dask":
                quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
                background.enter_context(started("dask", *words, *quiet))
            elif installing := INSTALLING.fullmatch(command.split("#")[0].strip()):
                for extra in filter(None, (installing[1] or "").split(",")):
                    assert f"\n{extra} = [" in (ROOT / "pyproject.toml").read_text()
            else:
                assert program in OF_THE_EDITOR, f"no test runs `{command}`"


def test_no_command_hides_in_a_block_of_text():
    texts = [each for page in PAGES for each in blocks(page, "text")]
    assert [each for each in texts if re.search(r"(?m)^(lifelex|dask|python|pip) ", each)] == []


def test_python_and_yaml_samples(workplace, run):
    for page in PAGES:
        for sample in blocks(page, "python"):
            exec(sample, {})
        for sample in blocks(page, "yaml"):
            (workplace / "sample.yaml").write_text(sample)
            assert run("check", "sample.yaml")[0] == 3
