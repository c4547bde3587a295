"""The shipped rules with one state cloned, to stand for the whole country."""

import re
import shutil
from pathlib import Path

from lifelex.installation import shipped


def write_cloned_states(folder: Path, count: int) -> tuple[Path, Path, Path]:
    """The rules, the specimen policy in one of the clones, and the same in all of them."""
    rules = shutil.copytree(shipped("rules"), folder / "rules")
    codes = [f"C{number:02}" for number in range(count)]
    for code in codes:
        for path in shutil.copytree(rules / "us/me", rules / "us" / code.lower()).rglob("*.law"):
            text = path.read_text(encoding="utf-8")
            path.write_text(re.sub(r"^(jurisdiction|part of) ME\b", rf"\1 {code}", text, flags=re.M), "utf-8")
    shutil.copy(shipped("products") / "specimen-whole-life.csv", folder)
    spec = (shipped("products") / "specimen-whole-life.yaml").read_text(encoding="utf-8")
    one, every = folder / "one-state.yaml", folder / "every-state.yaml"
    for path, named in ((one, codes[:1]), (every, codes)):
        path.write_text(spec.replace("jurisdiction: ME", f"jurisdiction: [{', '.join(named)}]"), "utf-8")
    return rules, one, every
