"""`reserve` and `audit` on a real Dask scheduler and two workers, on loopback."""

import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client

import lifelex
from blocks.test_block_reserves import BLOCK, EXAMPLE
from specs import PRODUCTS

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def until(is_so):
    deadline = time.monotonic() + 120
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def cluster(tmp_path):
    """The address, and each worker's process. They start in a folder that holds none of the inputs."""
    (folder := tmp_path / "cluster").mkdir()

    def start(*words):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    file = folder / "scheduler.json"
    running = [start("scheduler", "--port", "0", "--scheduler-file", file)]
    try:
        until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        running += [
            start("worker", address, "--nthreads", "1", "--no-nanny", "--name", name) for name in "ab"
        ]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, client, running[1:]
    finally:
        for each in running:
            each.kill()
            each.wait()


def test_the_results_equal_the_local_ones_also_when_a_worker_is_killed(cluster, tmp_path, monkeypatch):
    address, client, workers = cluster
    shutil.copytree(PRODUCTS, tmp_path / "products")
    monkeypatch.chdir(tmp_path / "products")
    block = ("modelled/policies.csv", "modelled/plans", BLOCK[2])
    for extract in (block, ("in-force/policies.csv", "in-force/plans", BLOCK[2])):
        here, there = lifelex.audit(*extract), lifelex.audit(*extract, scheduler=address)
        assert there.to_json() == here.to_json() and there.policies().equals(here.policies())

    def is_midway(dask_scheduler):
        states = {each.name: each for each in dask_scheduler.workers.values()}
        return dask_scheduler.n_tasks > before + 12 and bool(states["a"].processing)

    local = lifelex.reserve(*block, EXAMPLE / "economy.yaml")
    before = client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)
    with ThreadPoolExecutor(1) as beside:
        running = beside.submit(lifelex.reserve, *block, EXAMPLE / "economy.yaml", scheduler=address)
        until(lambda: running.done() or client.run_on_scheduler(is_midway))
        workers[0].kill()
        assert not running.done()
        found = running.result()
    assert found.to_json() == local.to_json() and found.scenarios().equals(local.scenarios())


def test_an_address_that_is_none():
    with pytest.raises(lifelex.LifelexError, match="no Dask scheduler answers"):
        lifelex.audit(*BLOCK, scheduler="nonsense://127.0.0.1")
