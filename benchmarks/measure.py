"""Running a command and measuring it. Peak memory needs Linux."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

Targets = Iterator[tuple[str, bool]]  # each with whether it is met

_LAUNCH = str(Path(__file__).with_name("launch.py"))


@dataclass(frozen=True)
class Measured:
    stdout: str
    stderr: str
    seconds: float
    megabytes: float


def measure(
    *command: object, folder: Path | None = None, exits: tuple[int, ...] = (0,)
) -> Measured:
    with tempfile.NamedTemporaryFile("r") as report:
        launch = [sys.executable, "-I", _LAUNCH, report.name, *map(str, command)]
        done = subprocess.run(launch, cwd=folder, capture_output=True, text=True, check=True)
        code, seconds, megabytes = json.load(report)
    if code not in exits:
        raise SystemExit(f"{command} failed:\n{done.stdout}\n{done.stderr}")
    return Measured(done.stdout, done.stderr, seconds, megabytes)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def conclude(targets: Iterable[tuple[str, bool]]) -> None:
    """Everything is run before anything fails."""
    results = list(targets)
    print()
    for target, is_met in results:
        print("met:" if is_met else "MISSED:", target)
    raise SystemExit(not all(is_met for _, is_met in results))
