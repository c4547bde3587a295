"""Parses the shipped rules while Lifelex is built, so that a new user does not wait for the parser."""

import compileall
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PARSED = "lifelex/law/rules.parsed"
PREPARE = """
import sys
from pathlib import Path

sys.path.insert(0, "dsl")
from lifelex_dsl.syntax.loader import prepare

prepare(Path("rules"), Path(sys.argv[1]))
"""


class PreparedRules(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root, self._scratch = Path(self.root), tempfile.TemporaryDirectory()
        if version == "editable":
            target = root / "checker" / PARSED
            # An installer does this for a wheel, but not for a checkout.
            for package in ("dsl", "checker"):
                compileall.compile_dir(root / package, quiet=2)
        else:
            target = Path(self._scratch.name) / "rules.parsed"
        # In a process of its own, which cannot have imported another Lifelex.
        done = subprocess.run([sys.executable, "-c", PREPARE, target], cwd=root, capture_output=True)
        if version != "editable":
            if done.returncode:
                raise RuntimeError(done.stderr.decode(errors="replace"))
            build_data["force_include"][str(target)] = PARSED
        elif done.returncode:
            # A rule that is half written must not keep out the tools that would mend it.
            self.app.display_warning("The rules could not be parsed now, and are left to the first run.")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
