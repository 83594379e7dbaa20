"""Running a command and measuring it. Peak memory needs Linux."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Measured:
    stdout: str
    stderr: str
    seconds: float
    megabytes: float


def measure(*command: object, folder: Path | None = None) -> Measured:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, status
        out.seek(0)
        errors.seek(0)
        measured = Measured(out.read(), errors.read(), seconds, usage.ru_maxrss / 1000)
    if status:
        raise SystemExit(f"{command} failed:\n{measured.stdout}\n{measured.stderr}")
    return measured


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")
