import json
import os
import signal
import subprocess
from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest

from analysis import InputError
from analysis.report.folder import LOCK, STAGING, check_folder, write_together
from tests.processes import PATIENCE, python


def run(content, *names):
    return {
        **dict.fromkeys(names, content),
        "run.json": json.dumps({"outputs": names, "of": content.decode()}).encode(),
    }


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


FIRST, SECOND = run(b"1", "a.csv", "draws.npz"), run(b"2", "a.csv", "b.csv")


def test_a_new_run_replaces_the_old_one_and_keeps_the_users_files(tmp_path):
    write_together(tmp_path, FIRST)
    (tmp_path / "notes.txt").write_bytes(b"mine")
    write_together(tmp_path, SECOND)
    assert held(tmp_path) == {**SECOND, "notes.txt": b"mine"}


def test_a_users_file_of_the_same_name_is_not_overwritten(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"a\.csv"):
        write_together(tmp_path, FIRST)
    assert held(tmp_path) == {"a.csv": b"mine"}


def test_a_manifest_cannot_remove_files_outside_its_folder(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "mine").write_bytes(b"mine")
    (tmp_path / "out/run.json").write_text('{"outputs": ["../mine"]}')
    write_together(tmp_path / "out", FIRST)
    assert (tmp_path / "mine").read_bytes() == b"mine"


def at_move(monkeypatch, number, act):
    moves, replace = iter(range(100)), Path.replace

    def move(source, target):
        if next(moves) == number:
            act()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", move)


@pytest.mark.parametrize("move", range(6))
def test_a_failure_at_any_move_leaves_the_earlier_run_whole(tmp_path, monkeypatch, move):
    def locked():
        raise PermissionError(13, "Permission denied")

    write_together(tmp_path, FIRST)
    at_move(monkeypatch, move, locked)
    with pytest.raises(InputError, match="Earlier results are unchanged"):
        write_together(tmp_path, SECOND)
    assert held(tmp_path) == FIRST


@pytest.mark.parametrize("move", range(6))
def test_an_interrupt_at_any_move_waits_for_the_new_run_to_be_whole(tmp_path, monkeypatch, move):
    write_together(tmp_path, FIRST)
    at_move(monkeypatch, move, lambda: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            write_together(tmp_path, SECOND)
    finally:
        signal.signal(signal.SIGINT, before)
    assert held(tmp_path) == SECOND


def shown(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


# Writes a run, or only checks the folder. It stops before its nth change to the disk, and says so.
STEPPED = f"""
import itertools, sys
from pathlib import Path
from analysis.report.folder import check_folder, write_together

folder, stop, task = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
changes = itertools.count()

def pause(event, arguments):
    counted = event in ("os.rename", "os.remove") and (task != "move" or event == "os.rename")
    if counted and next(changes) == stop:
        print("paused", flush=True)
        sys.stdin.readline()

sys.addaudithook(pause)
check_folder(folder, ()) if task == "check" else write_together(folder, {SECOND!r})
"""
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}


def killed_at(folder, step, task):
    """Whether the process got as far as that step, where it is then killed."""
    with python(STEPPED, folder, step, task, **PIPES) as child:
        paused = bool(child.stdout.readline())
        assert paused or child.wait(PATIENCE) == 0
        return paused


def assert_one_run(folder):
    files = shown(folder)
    assert files.items() <= FIRST.items() or files.items() <= SECOND.items()
    assert "run.json" not in files or files in (FIRST, SECOND)


def test_a_kill_at_any_step_leaves_no_mixture_and_the_next_run_restores_a_whole_run(tmp_path):
    incomplete = 0
    for step in count():
        write_together(folder := tmp_path / str(step), FIRST)
        if not killed_at(folder, step, "write"):
            break
        assert_one_run(folder)
        finished = shown(folder) == SECOND
        incomplete += "run.json" not in shown(folder)
        check_folder(folder, SECOND)  # as a run does before it reads or fits anything
        assert held(folder) == (SECOND if finished else FIRST)
    assert incomplete == 5  # between the six renames


def test_a_kill_during_the_recovery_loses_nothing_either(tmp_path):
    for step in range(6):
        write_together(folder := tmp_path / str(step), FIRST)
        assert killed_at(folder, 5, "move")
        assert killed_at(folder, step, "check")
        assert_one_run(folder)
        check_folder(folder, SECOND)
        assert held(folder) == FIRST


def test_a_file_edited_after_a_kill_is_not_overwritten_by_the_recovery(tmp_path):
    write_together(tmp_path, FIRST)
    assert killed_at(tmp_path, 5, "move")
    (tmp_path / "a.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"aside.*another a\.csv"):
        write_together(tmp_path, SECOND)
    (tmp_path / "a.csv").rename(tmp_path / "mine.csv")
    check_folder(tmp_path, SECOND)
    assert held(tmp_path) == {**FIRST, "mine.csv": b"mine"}


def test_a_second_run_waits_for_one_that_is_between_its_renames(tmp_path, monkeypatch):
    write_together(tmp_path, FIRST)
    third, waits = run(b"3", "a.csv", "c.csv"), []
    with python(STEPPED, tmp_path, 4, "move", **PIPES) as other:
        assert other.stdout.readline()
        midway = shown(tmp_path)

        def let_it_finish(_seconds):
            waits.append(shown(tmp_path))
            other.stdin.close()

        monkeypatch.setattr("analysis.report.lock.time.sleep", let_it_finish)
        write_together(tmp_path, third)
        monkeypatch.undo()
        assert other.wait(PATIENCE) == 0
    assert waits[0] == midway
    assert held(tmp_path) == third


RACER = """
import json, sys
from pathlib import Path
from analysis.report.folder import LOCK, write_together
from analysis.report.lock import locked

folder, me = Path(sys.argv[1]), sys.argv[2]
print("ready", flush=True)
sys.stdin.readline()
for _ in range(15):
    files = dict.fromkeys(["a.csv", f"{me}.csv"], me.encode())
    write_together(folder, files | {"run.json": json.dumps({"outputs": list(files)}).encode()})
    with locked(folder / LOCK):
        names = json.loads((folder / "run.json").read_bytes())["outputs"]
        assert {path.name for path in folder.iterdir()} == {*names, "run.json", LOCK}
        assert len({(folder / name).read_bytes() for name in names}) == 1
"""


def test_runs_that_race_into_one_new_folder_each_leave_it_whole(tmp_path):
    with ExitStack() as stack:
        racers = [stack.enter_context(python(RACER, tmp_path / "a/b", x, **PIPES)) for x in "xyz"]
        assert all(racer.stdout.readline() for racer in racers)
        for racer in racers:
            racer.stdin.close()
        assert [racer.wait(PATIENCE) for racer in racers] == [0, 0, 0]
    assert len(held(tmp_path / "a/b")) == 3


@pytest.mark.parametrize(
    "name", ["x" * 300, "a/" + "x" * 300 + "/b", "/".join(["x" * 200] * 200), "a\0"], ids=len
)
def test_a_name_that_the_system_refuses_is_refused_at_once(tmp_path, name):
    with pytest.raises(InputError, match=r"^--out .{,200} cannot be written to"):
        check_folder(tmp_path / name, FIRST)
    assert not any(tmp_path.iterdir())


def test_checking_a_new_folder_leaves_nothing(tmp_path):
    check_folder(tmp_path / "a/b", FIRST)
    assert not any(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Windows has no permission bits")
def test_files_are_staged_in_a_folder_with_ordinary_permissions(tmp_path, monkeypatch):
    """On Windows a file inherits the permissions of the folder in which it was made."""
    (tmp_path / "ordinary").mkdir()
    modes = []
    staged = (tmp_path / STAGING, tmp_path / STAGING / "new")
    at_move(monkeypatch, 0, lambda: modes.extend(path.stat().st_mode for path in staged))
    write_together(tmp_path, FIRST)
    assert modes == [(tmp_path / "ordinary").stat().st_mode] * 2
    assert not (tmp_path / LOCK).exists()
