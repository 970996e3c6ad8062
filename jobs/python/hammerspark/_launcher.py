"""The command `hammerspark`, which is submit.sh with the jar of this package."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

PACKED = Path(__file__).parent / "home"
# An editable install has no copy, and runs from its checkout.
HOME = PACKED if PACKED.is_dir() else Path(__file__).resolve().parents[3]


def jar() -> str:
    """Returns the path of the jar, as `spark.jars` takes it."""
    return str(HOME / ("hammerspark.jar" if HOME == PACKED else "jobs/target/hammerspark.jar"))


def main() -> None:
    environment = dict(os.environ, HAMMERSPARK_COMMAND="hammerspark")
    pyspark = importlib.util.find_spec("pyspark")
    if pyspark is not None and pyspark.origin is not None and (Path(pyspark.origin).parent / "jars").is_dir():
        environment["HAMMERSPARK_PYSPARK"] = str(Path(pyspark.origin).parent)
    elif not environment.get("SPARK_HOME") and shutil.which("mvn") is None:
        sys.exit("error: there is no Spark; set SPARK_HOME, or run: pip install pyspark")
    bash = shutil.which("bash")
    if bash is None:
        sys.exit("error: the command hammerspark needs bash")
    os.execve(bash, [bash, str(HOME / "submit.sh"), *sys.argv[1:]], environment)
