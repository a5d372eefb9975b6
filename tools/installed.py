"""Install serofit outside the checkout in two ways, and run every example with each.

From a built wheel, with the extra ``all`` and the lowest versions that pyproject.toml allows.
From the checkout's git URL, which holds what is committed, with the locked versions and at first
no extras. Name ``lowest`` or ``git`` to try only that route.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
BAD_INPUT = 2
# The first would hide the installed package. The second would recompile every library each time.
_UNSET = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
LIST_EXAMPLES = """
from typing import get_args, get_type_hints
from analysis.cli.main import app

commands = {x.callback.__name__.replace("_", "-"): x.callback for x in app.registered_commands}
kinds = get_args(get_type_hints(commands["example"])["kind"])
assert set(commands) - set(kinds) == {"check", "example"}, "Every fit needs an example."
print(*kinds)
"""


def lowest_versions(project: dict[str, Any], extra: str) -> list[str]:
    """An exact pin at the lower bound of each dependency, and of each that ``extra`` adds."""
    pins, texts = [], [*project["dependencies"], *project["optional-dependencies"][extra]]
    while texts:
        needed = Requirement(texts.pop())
        if needed.name == project["name"]:
            texts += [x for name in needed.extras for x in project["optional-dependencies"][name]]
        elif bounds := [bound.version for bound in needed.specifier if bound.operator == ">="]:
            pins.append(f"{needed.name}=={bounds[0]}")
        else:
            sys.exit(f"pyproject.toml gives {needed.name} no lower bound.")
    return sorted(pins)


class Environment:
    """A new virtual environment, in a folder that also takes the examples' files."""

    def __init__(self, folder: Path) -> None:
        venv.create(folder / "env", symlinks=os.name != "nt")
        self.folder = folder
        self.programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")

    def run(self, *command: str | Path) -> str:
        variables = {name: value for name, value in os.environ.items() if name not in _UNSET}
        return subprocess.run(
            command, cwd=self.folder, env=variables, check=True, capture_output=True, text=True
        ).stdout

    def install(self, requirement: str, constraints: Path) -> None:
        pip = [sys.executable, "-m", "pip", "--python", str(self.folder / "env")]
        self.run(*pip, "install", "--quiet", "--no-compile", "-c", constraints, requirement)

    def examples(self) -> list[str]:
        return self.run(self.programs / "python", "-c", LIST_EXAMPLES).split()

    def fit_example(self, kind: str) -> None:
        serofit = self.programs / "serofit"
        line = self.run(serofit, "example", kind, "--out", kind)
        self.run(serofit, *shlex.split(line, posix=os.name != "nt")[1:])
        if "SYNTHETIC" not in (self.folder / kind / "results/report.html").read_text("utf-8"):
            sys.exit(f"The report of the {kind} example does not say that it is synthetic.")
        print(f"{self.folder.name}: the {kind} example fits.", flush=True)


def _lowest(environment: Environment) -> None:
    folder = environment.folder
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    (folder / "lowest.txt").write_text("\n".join(lowest_versions(project, "all")))
    environment.run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
    environment.install(f"{next(folder.glob('*.whl'))}[all]", folder / "lowest.txt")
    for kind in environment.examples():
        environment.fit_example(kind)


def _git(environment: Environment) -> None:
    source, lock = f"git+{ROOT.as_uri()}", ROOT / "requirements.lock"
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        print("git: there is no git or no repository, so the folder itself is installed.")
        source = ROOT.as_uri()
    environment.install(source, lock)
    needing_extras = []
    for kind in environment.examples():
        try:
            environment.fit_example(kind)
        except subprocess.CalledProcessError as error:
            if error.returncode != BAD_INPUT or "` extra" not in error.stderr:
                raise
            needing_extras.append(kind)
    if needing_extras:
        environment.install("serofit[all]", lock)  # adds the extras to the copy just installed
    for kind in needing_extras:
        environment.fit_example(kind)


ROUTES = {"lowest": _lowest, "git": _git}


def main(routes: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as threads:
        tries = [threads.submit(ROUTES[name], Environment(Path(scratch, name))) for name in routes]
        try:
            for each in tries:
                each.result()
        except subprocess.CalledProcessError as error:
            sys.exit(f"{error}\n{error.stdout}{error.stderr}")


if __name__ == "__main__":
    main(sys.argv[1:] or list(ROUTES))
