"""Install outside the checkout, from a wheel and from a git URL, and run the demo twice in each."""

import json
import re
import sys
import tempfile
import venv
from pathlib import Path

from benchmarks.measure import measure, print_header, print_row

ROOT = Path(__file__).parents[1]


def main() -> None:
    print_header("installed from", "first demo s", "second demo s", "× importing the peers")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
        _try("a wheel", next(folder.glob("*.whl")), folder / "wheel")
        _try("a git URL", f"git+{ROOT.as_uri()}", folder / "git")


def _try(origin: str, requirement: object, folder: Path) -> None:
    venv.create(folder / "env", with_pip=True)
    python, xlplanner = folder / "env/bin/python", folder / "env/bin/xlplanner"
    measure(python, "-m", "pip", "install", requirement)
    first, second = (measure(xlplanner, "demo", "--lang", "en", folder=folder) for _ in range(2))
    peers = measure(python, "-c", "import openpyxl, pandas, pulp", folder=folder)
    print_row(
        origin,
        f"{first.seconds:.1f}",
        f"{second.seconds:.1f}",
        f"{second.seconds / peers.seconds:.1f}",
    )

    assert "Compiling" in first.stderr, "the first run must say that it compiles"
    assert "Compiling" not in second.stderr, "compiling must be paid once"
    assert all(re.search("Optimal plan.*322,072", run.stdout, re.DOTALL) for run in (first, second))
    result = folder / "moulding-example-plan.xlsx"
    assert json.loads(measure(xlplanner, "check", result, "--json").stdout)["ok"]

    for cached in (folder / "env").glob("lib/*/site-packages/xlplanner/**/*.nb[ic]"):
        cached.unlink()
    cold = measure(xlplanner, "solve", result, "--json", "--time-limit", 5)
    solved = json.loads(cold.stdout)
    assert "Compiling" in cold.stderr
    assert solved["seconds"] < cold.seconds / 2, "compiling must not count as solving"


if __name__ == "__main__":
    main()
