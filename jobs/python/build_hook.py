"""Builds the jar with Maven, and puts it into the package with the script that starts it."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HOME = "hammerspark/home"


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (Path(self.root) / HOME).is_dir():
            # A source archive brings the jar along.
            return
        checkout = Path(self.root).parent.parent
        maven = shutil.which("mvn")
        if maven is None or not (checkout / "pom.xml").is_file():
            raise SystemExit("error: building hammerspark needs its whole checkout, JDK 17 and Maven; or use a wheel")
        subprocess.run(
            [maven, "--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip", "package"], cwd=checkout, check=True
        )
        if version != "editable":
            files = {"jobs/target/hammerspark.jar": "hammerspark.jar", "submit.sh": "submit.sh", "conf": "conf"}
            for source, name in files.items():
                build_data["force_include"][str(checkout / source)] = f"{HOME}/{name}"
