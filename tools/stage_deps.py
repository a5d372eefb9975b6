"""Keep each DVC stage's code dependencies equal to the modules that it imports.

Run ``python -m tools.stage_deps`` after changing a stage's imports. It rewrites dvc.yaml.
"""

import ast
import re
from functools import cache
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

ROOT = Path(__file__).parents[1]
PIPELINE = ROOT / "dvc.yaml"


def _file_of(module: str) -> Path | None:
    # A package's __init__.py is left out: none holds code that a result depends on.
    path = ROOT / f"{module.replace('.', '/')}.py"
    return path if module.startswith("analysis.") and path.exists() else None


@cache
def _imports(path: Path) -> set[Path]:
    modules: set[str] = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            modules.add(node.module)
            modules.update(f"{node.module}.{alias.name}" for alias in node.names)
    return {file for module in modules if (file := _file_of(module))}


def modules_used(command: str) -> list[str]:
    """Every file of the package that ``python -m MODULE`` imports, at any depth."""
    waiting = {_file_of(module) for module in re.findall(r"-m (\S+)", command)}
    found: set[Path] = set()
    while waiting:
        file = waiting.pop()
        if file is None:
            raise FileNotFoundError(f"No such module in: {command}")
        found.add(file)
        waiting |= _imports(file) - found
    return sorted(file.relative_to(ROOT).as_posix() for file in found)


def stages(pipeline: Any) -> dict[str, Any]:
    """The body of each stage, whether or not it is under a ``foreach``."""
    return {name: stage.get("do", stage) for name, stage in pipeline["stages"].items()}


def main() -> None:
    yaml = YAML()
    yaml.indent(sequence=4, offset=2)
    yaml.width = 100
    pipeline = yaml.load(PIPELINE)
    for stage in stages(pipeline).values():
        data = [dep for dep in stage.get("deps", []) if not dep.endswith(".py")]
        stage.insert(1, "deps", data + modules_used(stage["cmd"]))
    yaml.dump(pipeline, PIPELINE)


if __name__ == "__main__":
    main()
