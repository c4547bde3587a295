"""CI mutates only the states that changed, and all of them when it cannot tell."""

import subprocess
from pathlib import Path

import pytest

from conftest import program

SCRIPT = Path(__file__).parents[2] / ".ci/changed-rules"
FILES = (
    "rules/us/aa/law.law",
    "rules/us/aa/examples/deep/one.law",
    "rules/us/bb/law.law",
    "dsl/x.py",
    "README.md",
)


@pytest.mark.parametrize(
    ("base", "touched", "folders"),
    [
        ("HEAD", "README.md", []),
        ("HEAD", "rules/us/bb/law.law", ["rules/us/bb"]),
        ("HEAD", "rules/us/aa/examples/deep/one.law", ["rules/us/aa"]),
        ("HEAD", "rules/us/cc/law.law", ["rules/us/cc"]),
        ("HEAD", "rules/tables/rates.csv", ["rules"]),
        ("HEAD", "rules/naic/law.law", ["rules"]),
        ("HEAD", "rules/us/federal/law.law", ["rules"]),
        ("HEAD", "dsl/x.py", ["rules"]),
        ("", "README.md", ["rules"]),
        ("no-such-commit", "README.md", ["rules"]),
    ],
)
def test_the_folders_to_mutate(tmp_path, base, touched, folders):
    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    for name in FILES:
        write(name, "before")
    git = [program("git"), "-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Base"]):
        subprocess.run([*git, *command], cwd=tmp_path, check=True)
    write(touched, "after")
    assert subprocess.check_output([SCRIPT, base], cwd=tmp_path, text=True).split() == folders
