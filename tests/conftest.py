import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from lifelex.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The language, the reading of specs and tables, and the verdict on every example product.
QUICK = ("language", "files", "product", "law/test_products.py", "project/test_no_law_in_python.py")


def pytest_itemcollected(item):
    if any(item.path.is_relative_to(Path(__file__).parent / each) for each in QUICK):
        item.add_marker("quick")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["LIFELEX_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def run(capsys):
    """Runs the command, and gives its exit status, output and error output."""

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return (status, *capsys.readouterr())

    return run


def program(*names):
    """The path of a program that is not on PyPI. CI must have it; elsewhere its tests are skipped."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


@pytest.fixture(scope="session")
def libreoffice():
    return program("soffice", "libreoffice")


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
