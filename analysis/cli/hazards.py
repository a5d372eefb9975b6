"""The choices of ``catalytic --model``, found without loading NumPy, so that help stays instant."""

import ast
from importlib.resources import files


def hazard_names() -> list[str]:
    """The subclasses of Hazard in its module's source, under the names that HAZARDS gives them."""
    source = files("analysis.models").joinpath("hazards.py").read_text(encoding="utf-8")
    names = ["Hazard"]
    for node in ast.parse(source).body:
        if isinstance(node, ast.ClassDef) and set(map(ast.unparse, node.bases)) & set(names):
            names.append(node.name)
    return [name.lower() for name in names[1:]]
