"""Which files of the package a script runs, read from its import statements."""

import ast
from functools import cache
from pathlib import Path

from analysis.stages.files import ROOT


def _file_of(module: str, root: Path) -> Path | None:
    if not module.startswith("analysis."):
        return None
    path = root.joinpath(*module.split("."))
    return next((p for p in (path.with_suffix(".py"), path / "__init__.py") if p.is_file()), None)


@cache
def _imported(source: bytes) -> set[str]:
    modules: set[str] = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            modules.add(node.module)
            modules.update(f"{node.module}.{alias.name}" for alias in node.names)
    return modules


def files_run_by(module: str, root: Path = ROOT) -> list[str]:
    """The file of ``module`` and every file that it imports, at any depth, relative to ``root``."""
    if (script := _file_of(module, root)) is None:
        raise ModuleNotFoundError(module)
    found, waiting = set(), {script}
    while waiting:
        found.add(file := waiting.pop())
        imported = (_file_of(name, root) for name in _imported(file.read_bytes()))
        waiting |= set(filter(None, imported)) - found
    # An __init__.py that holds only its docstring cannot change a result.
    code = [f for f in found if f.stem != "__init__" or ast.parse(f.read_bytes()).body[1:]]
    return sorted(file.relative_to(root).as_posix() for file in code)
