"""What all sections share: processes, the NumPy baseline, and jobs in a warm JVM."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
REFERENCE = SHARED / "reference"
WORK = Path(tempfile.mkdtemp(prefix="hammerspark-benchmark-"))
TUNED = ("kop_reference.py", "time", "--no-dense")
ROUNDS = 7
ONE_INPUT = "hammerstein wiener hammerstein-wiener wiener-hammerstein coloured drift closed-loop integrator backlash"
FAMILIES = {"u": ONE_INPUT.split(), "u1,u2": ["two-inputs", "two-inputs-wiener"], "u1,u2,u3,u4,u5": ["five-inputs"]}

ENVIRONMENT = {key: value for key, value in os.environ.items() if key not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
ENVIRONMENT.update(OPENBLAS_NUM_THREADS="1", PYTHONDONTWRITEBYTECODE="1")


def pinned(cores: int | None) -> Callable[[], None] | None:
    return None if cores is None else lambda: os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])


def run(*command: object, cwd: Path = WORK, cores: int | None = None) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, env=ENVIRONMENT, cwd=cwd, preexec_fn=pinned(cores))
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def show(label: str, text: str) -> None:
    print(f"{label:<58}{text}", flush=True)


def spread(values: Sequence[float], form: str) -> str:
    return f"{statistics.median(values):{form}}, from {min(values):{form}} to {max(values):{form}}"


def numpy_ms(*arguments: str) -> float | None:
    if not REFERENCE.is_dir():
        return None
    answer = json.loads(run(sys.executable, *arguments, cwd=REFERENCE).replace("\n", ""))
    return float(answer["tuned_ms"] if isinstance(answer, dict) else answer)


def plants(family: str, records: int) -> Path:
    """Writes records of a family of simulated plants, and returns the folder that holds train/ and test/."""
    folder = WORK / f"{family}-{records}"
    run(sys.executable, "plants.py", "write", family, folder, records, cwd=REFERENCE)
    return folder


def helpers() -> Path:
    """Returns a jar of the Java classes that the benchmark submits."""
    run("jar", "cf", "helpers.jar", "-C", ROOT / "jobs/target/test-classes", "hammerspark/jobs/benchmark")
    return WORK / "helpers.jar"


@contextmanager
def warm_jobs() -> Iterator[Callable[..., float]]:
    """Gives a function that runs a job in one lasting JVM on one core, and returns its seconds."""
    command = [str(ROOT / "submit.sh"), "--jars", str(helpers()), "--class", "hammerspark.jobs.benchmark.WarmJobs"]
    log = WORK / "warm.log"
    with (
        log.open("w") as messages,
        subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=messages,
            text=True,
            env=ENVIRONMENT,
            cwd=WORK,
            preexec_fn=pinned(1),
        ) as process,
    ):

        def job(*arguments: object) -> float:
            assert process.stdin is not None and process.stdout is not None
            words = [word for part in arguments for word in (part.split() if isinstance(part, str) else [str(part)])]
            print("\t".join(words), file=process.stdin, flush=True)
            answer = process.stdout.readline().split()
            if answer[:1] != ["0"]:
                sys.exit(f"{words} failed:\n{log.read_text()[-2000:]}")
            return float(answer[1])

        yield job
