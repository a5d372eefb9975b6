"""Describe what a checkout offers to its users, as plain data.

The files in records/ are these descriptions of commit d7f9a18, and must never be regenerated from a
later one. To make them again, run this file from the root of a checkout of that commit.
"""

import contextlib
import csv
import inspect
import io
import json
import shlex
import shutil
import sys
import tempfile
import typing
from pathlib import Path

import numpy as np
import typer
import yaml

import analysis
from analysis.cli.main import app, main

RECORDS = Path(__file__).parent / "records"
EXAMPLES = ("competing", "coverage", "catalytic", "age-time", "seir")


def recorded(name):
    return json.loads((RECORDS / f"{name}.json").read_text(encoding="utf-8"))


def lost(was, now, place=""):
    """What the description ``was`` holds and ``now`` lacks, or holds differently."""
    if not (isinstance(was, dict) and isinstance(now, dict)):
        return [] if was == now else [f"{place}: {was!r} became {now!r}"]
    gone = [f"{place}/{key} is gone" for key in was if key not in now]
    kept = [key for key in was if key in now]
    return gone + [line for key in kept for line in lost(was[key], now[key], f"{place}/{key}")]


def plain(value):
    return json.loads(json.dumps(value, default=str))


def _arguments(function):
    """Each argument's position (None if it has only a name) and default, in a list if any."""
    found = {}
    for place, (name, argument) in enumerate(inspect.signature(function).parameters.items()):
        if argument.kind is argument.VAR_KEYWORD:
            [options] = typing.get_args(argument.annotation)
            found |= {key: {"position": None, "optional": True} for key in options.__annotations__}
            continue
        optional = argument.default is not argument.empty
        position = None if argument.kind is argument.KEYWORD_ONLY else place
        found[name] = {"position": position, "optional": optional}
        if optional:
            found[name]["default"] = plain(argument.default)
    return found


def functions():
    found = {name: getattr(analysis, name) for name in analysis.__all__}
    found |= {f"Result.{n}": member for n, member in inspect.getmembers(analysis.Result)}
    return {
        name: _arguments(member) if inspect.isfunction(member) else {}
        for name, member in found.items()
        if "._" not in name
    }


def _choices(annotation):
    parts = typing.get_args(annotation)
    if typing.get_origin(annotation) is typing.Literal:
        return parts
    return [choice for part in parts for choice in _choices(part)]


def _flags(command):
    arguments = inspect.signature(command.callback).parameters
    annotations = {name: argument.annotation for name, argument in arguments.items()}
    found, places = {}, iter(range(len(command.params)))
    for option in command.params:
        described = {
            "optional": not option.required,
            "default": None if option.required else plain(option.default),
            "repeatable": option.multiple,
            "takes_value": not getattr(option, "is_flag", False),
            "choices": dict.fromkeys(_choices(annotations.get(option.name)), True),
        }
        names = option.opts if option.opts[0].startswith("-") else [f"argument {next(places)}"]
        found |= dict.fromkeys(names, described)
    return found


def commands():
    group = typer.main.get_command(app)
    return {"serofit": _flags(group)} | {n: _flags(c) for n, c in group.commands.items()}


def serofit(*arguments):
    """Run the command in this process: its exit code and what it printed."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stopped:
            return stopped.code, printed.getvalue()


def run_example(kind, folder):
    """Run the line that `serofit example` prints. It writes to ``folder``/results."""
    _, line = serofit("example", kind, "--out", folder)
    return serofit(*shlex.split(line)[1:], "--jobs", 1)


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def keys(value, depth):
    """The nested keys of a mapping, down to ``depth`` levels."""
    if not (isinstance(value, dict) and depth):
        return {}
    return {str(key): keys(item, depth - 1) for key, item in value.items()}


def contents(path):
    """The files of a folder, the columns of a table, or the keys of a JSON file or of draws."""
    if path.is_dir():
        return {file.name: contents(file) for file in sorted(path.iterdir())}
    if path.suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as file:
            return {column: {} for column in next(csv.reader(file))}
    if path.suffix == ".json" and path.stem != "evidence":  # whose keys are the ledger's rows
        return keys(json.loads(path.read_text(encoding="utf-8")), 2 if path.stem == "run" else 1)
    if path.suffix == ".npz":
        with np.load(path) as draws:
            return {key: {} for key in draws}
    return {}


def pipeline(root):
    """Each stage's outputs, with the contents of those that are committed."""
    found = {}
    for name, stage in yaml.safe_load((root / "dvc.yaml").read_text("utf-8"))["stages"].items():
        body = stage.get("do", stage)
        outs = [*body.get("outs", []), *body.get("metrics", [])]
        paths = [out if isinstance(out, str) else next(iter(out)) for out in outs]
        found[name] = {
            path: contents(root / path) if path.startswith(("results/", "figures/")) else {}
            for path in paths
        }
    return found


def settings(root):
    return keys(yaml.safe_load((root / "params.yaml").read_text(encoding="utf-8")), 9)


def _save(name, content):
    """One line for each entry of the second level, which keeps the records short."""
    blocks = []
    for key, entries in content.items():
        lines = [f"\n  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items()]
        blocks.append(f" {json.dumps(key)}: {{{','.join(lines)}}}")
    (RECORDS / f"{name}.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n", encoding="utf-8")


def record(root, runs):
    _save("functions", functions())
    _save("commands", commands())
    _save("pipeline", pipeline(root))
    shutil.copyfile(root / "params.yaml", RECORDS / "params.yaml")
    for kind in EXAMPLES:
        if not (runs / kind).exists():
            run_example(kind, runs / kind)
        (RECORDS / kind).mkdir(exist_ok=True)
        for name in ("estimates.csv", "models.csv", "run.json"):
            shutil.copyfile(runs / kind / "results" / name, RECORDS / kind / name)
    _save("outputs", {kind: contents(runs / kind / "results") for kind in EXAMPLES})


if __name__ == "__main__":
    record(Path.cwd(), Path(sys.argv[1] if sys.argv[1:] else tempfile.mkdtemp()))
