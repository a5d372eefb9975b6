import json
import signal
from pathlib import Path

import pytest

from analysis import InputError
from analysis.report.folder import write_together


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
