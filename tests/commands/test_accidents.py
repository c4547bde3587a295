"""Signals, killed workers, broken streams and crashes: none hangs or looks like a verdict."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import lifelex
from lifelex.blocks.workers.processes import Processes
from lifelex.files import output
from lifelex.installation import shipped

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, /proc and /dev/full")

PRODUCTS = shipped("products")
PASSING = PRODUCTS / "passing/endowment.yaml"
AUDIT = ["audit", PRODUCTS / "in-force/policies.csv", "--plans", PRODUCTS / "in-force/plans"]
AUDIT += ["--valuation-date", "2025-12-31", "--workers", "2"]
RESERVE = ["reserve", PRODUCTS / "modelled/policies.csv", "--plans", PRODUCTS / "modelled/plans"]
RESERVE += ["--valuation-date", "2025-12-31", "--economy", PRODUCTS / "modelled/economy-20.yaml"]
RESERVE += ["--workers", "2"]
# Only a hang takes this long.
PATIENCE = 60

# Each worker stops for good when it has sent half of a result.
STALLED_SENDING = """
from multiprocessing.connection import Connection
parent, send = os.getpid(), Connection._send
def stalled(pipe, content):
    if os.getpid() == parent or len(content) <= 4:
        return send(pipe, content)
    send(pipe, content[: len(content) // 2])
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(600)
Connection._send = stalled
"""
STALLED_WRITING = """
os.fsync = lambda _: (print(os.getpid()), time.sleep(600))
"""


def command(words, before=""):
    """The command, after some code that arranges the accident."""
    script = f"import os, signal, sys, time\nsignal.signal(2, signal.default_int_handler)\n{before}\n"
    script += "from lifelex.__main__ import run\nsys.exit(run())"
    return [sys.executable, "-c", script, *map(str, words)]


def ended(words, before="", redirection="", **how):
    line = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command(words, before)]
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | how
    return subprocess.run(line, text=True, timeout=PATIENCE, **how)


@pytest.fixture
def started(tmp_path):
    """Gives the process, once it has stalled, and the id of whichever process did."""
    begun = []

    def start(words, before):
        (tmp_path / "results.csv").write_text("older")
        process = subprocess.Popen(
            command([*words, "-o", tmp_path / "results.csv"], before),
            env=os.environ | {"TMPDIR": str(tmp_path)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        begun.append(process)
        return process, int(process.stdout.readline())

    yield start
    for each in begun:
        with suppress(ProcessLookupError):
            os.killpg(each.pid, signal.SIGKILL)


def assert_ends(process, status, folder):
    # An orphan would hold the pipes open.
    messages = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == status and "Traceback" not in messages
    assert {each.name: each.read_text() for each in folder.iterdir()} == {"results.csv": "older"}
    return messages


@pytest.mark.parametrize(
    ("words", "send", "number", "status"),
    [
        (AUDIT, "killpg", "SIGINT", 130),
        (AUDIT, "killpg", "SIGTERM", 143),
        (AUDIT, "kill", "SIGINT", 130),
        (AUDIT, "kill", "SIGKILL", -9),
        (RESERVE, "kill", "SIGTERM", 143),
    ],
)
def test_a_signal_while_a_worker_sends(words, send, number, status, started, tmp_path):
    process, _ = started(words, STALLED_SENDING)
    getattr(os, send)(process.pid, getattr(signal, number))
    assert_ends(process, status, tmp_path)


@pytest.mark.parametrize("words", [AUDIT, RESERVE])
def test_a_worker_killed_while_it_sends(words, started, tmp_path):
    process, worker = started(words, STALLED_SENDING)
    os.kill(worker, signal.SIGKILL)
    assert "a worker process was killed" in assert_ends(process, 2, tmp_path)


@pytest.mark.parametrize(
    ("before", "number", "status"),
    [("os.O_TMPFILE = 0", "SIGTERM", 143), ("", "SIGKILL", -9)],
    ids=["with a named draft", "with an unnamed one"],
)
def test_a_signal_while_the_result_is_written(before, number, status, started, tmp_path):
    if not before:
        try:
            os.close(os.open(tmp_path, os.O_TMPFILE | os.O_RDWR))
        except OSError:
            pytest.skip("this file system has no unnamed files")
    process, _ = started(["check", PASSING], STALLED_WRITING + before)
    process.send_signal(getattr(signal, number))
    assert_ends(process, status, tmp_path)


def instead_of_main(body):
    module = "sys.modules['lifelex.cli'] = cli = type(sys)('cli')"
    return f"{module}\ndef main():\n    {body}\ncli.main = main"


@pytest.mark.parametrize("then", ["return 0", "time.sleep(600)"])
def test_a_signal_that_is_swallowed_still_stops_the_run(then):
    body = f"try: signal.raise_signal(signal.SIGTERM)\n    except BaseException: {then}"
    assert ended([], instead_of_main(body)).returncode == 143


def test_a_signal_that_was_to_be_ignored_is():
    main = instead_of_main("signal.raise_signal(signal.SIGHUP); return 3")
    assert ended([], f"signal.signal(signal.SIGHUP, signal.SIG_IGN)\n{main}").returncode == 3


@pytest.mark.parametrize(
    ("before", "told"),
    [
        (instead_of_main("1 / 0"), "ZeroDivisionError"),
        (instead_of_main("bytes(2**60)"), "out of memory"),
        (instead_of_main("sys.exit('gave up')"), "gave up"),
        (instead_of_main("import ctypes; ctypes.CDLL(None).exit(1)"), ""),
        ("sys.modules['numpy'] = None", "cannot load a module"),
    ],
)
def test_a_crash_is_no_verdict(before, told):
    done = ended(["check", PASSING], before)
    assert done.returncode == 4 and told in done.stderr and "Traceback" not in done.stderr
    assert ended(["check", PASSING], before, "2>/dev/full").returncode == 4


@pytest.mark.parametrize(
    ("words", "before", "redirection"),
    [
        (["check", PASSING], "", ">&-"),
        (["check", PASSING], "", ">/dev/full"),
        (["--version"], "", ">/dev/full"),
        ([], instead_of_main("print(end='left for the last flush'); return 0"), ">/dev/full"),
    ],
)
def test_output_that_is_lost_is_no_verdict(words, before, redirection):
    done = ended(words, before, redirection)
    assert done.returncode == 2 and done.stderr.startswith("error: cannot write the output")
    assert done.stderr.count("\n") == 1


def test_output_that_nobody_reads():
    reading, writing = os.pipe()
    os.close(reading)
    done = ended(["check", PASSING], stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.parametrize(("redirection", "status"), [("2>&-", 0), ("2>/dev/full", 2), ("<&- >&- 2>&-", 0)])
def test_messages_that_are_lost_do_not_stop_the_report(redirection, status, tmp_path):
    done = ended(["check", PASSING, "-o", tmp_path / "report.txt"], redirection=redirection)
    assert (done.returncode, done.stdout) == (status, "")
    assert (tmp_path / "report.txt").read_text() == lifelex.check(PASSING).to_text()


def test_workers_keep_the_order_and_hand_back_an_error():
    def inverse(number):
        time.sleep(0.01 * (number % 3))
        return os.getpid(), 1 / number

    results = Processes(3).map(inverse, range(-20, 5))
    workers, inverses = zip(*(next(results) for _ in range(20)), strict=True)
    assert list(inverses) == [1 / each for each in range(-20, 0)]
    with pytest.raises(ZeroDivisionError):
        next(results)
    assert not any(Path(f"/proc/{each}").exists() for each in workers)


def test_an_interrupted_copy_leaves_nothing(tmp_path, run, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(shutil, "copystat", interrupted)
    assert run("copy", "rules", tmp_path / "mine")[0] == 130
    assert not list(tmp_path.iterdir())


def test_a_draft_that_cannot_be_linked_is_copied(tmp_path, monkeypatch):
    def refused(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "link", refused)
    (path := tmp_path / "report").write_text("older")
    path.chmod(0o640)
    output.write_whole(path, "newer")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("newer", 0o640)
    assert list(tmp_path.iterdir()) == [path]


def test_every_public_name_loads_when_asked_for():
    assert all(getattr(lifelex, each) and each in dir(lifelex) for each in lifelex.__all__)
    assert not hasattr(lifelex, "nothing")
