"""Install serofit outside the checkout, with no extras, and run each command's example.

Once from a built wheel, and once from the checkout's git URL, which holds what is committed.
"""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
COMMANDS = ("catalytic", "seir", "coverage", "age-time", "competing")


def _run(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def _try_examples(serofit: Path, folder: Path) -> None:
    for command in COMMANDS:
        _, *arguments = shlex.split(_run(folder, serofit, "example", command, "--out", command))
        _run(folder, serofit, *arguments)
        if "SYNTHETIC" not in (folder / command / "results/report.html").read_text("utf-8"):
            sys.exit(f"The report of the {command} example does not say that it is synthetic.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        _run(scratch, sys.executable, "-m", "build", "--wheel", "--outdir", scratch, ROOT)
        _run(scratch, sys.executable, "-m", "venv", "env")
        programs = scratch / "env" / "bin"
        sources = {"wheel": str(next(scratch.glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}
        for route, source in sources.items():
            _run(scratch, programs / "pip", "install", "-c", ROOT / "requirements.lock", source)
            (scratch / route).mkdir()
            _try_examples(programs / "serofit", scratch / route)
            _run(scratch, programs / "pip", "uninstall", "--yes", "serofit")
            print(f"Installed from the {route} source, every example fits.", flush=True)


if __name__ == "__main__":
    main()
