import shutil
from pathlib import Path

import pytest

from analysis.errors import InputError
from analysis.stages import data
from analysis.stages.files import MISSING, RESOLVED, origin_of, write_folder

DRC = ("serology.csv", "vaccination.csv", "cases.csv")


def place(folder, names, text):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name in names:
        Path(folder, name).write_text(text)


@pytest.fixture(autouse=True)
def checkout(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SEROFIT_MIRROR", raising=False)
    monkeypatch.setenv("SEROFIT_OFFLINE", "1")
    place("data/synthetic/drc", DRC, "stand-in")
    place("data/synthetic/varicella", ["serology.csv"], "stand-in")
    shutil.copy(root / "data/sources.yaml", "data")


def test_offline_says_what_is_missing(capsys):
    data.main()
    assert origin_of(RESOLVED / "b19") == MISSING
    assert origin_of(RESOLVED / "drc") == "synthetic"
    assert "B19-countries.dat is not at hand: SEROFIT_OFFLINE" in capsys.readouterr().out


def test_restricted_files_replace_the_stand_in_until_withdrawn():
    place("data/restricted/drc", DRC, "real")
    place("data/restricted/varicella_incidence", ["incidence.csv"], "real")
    data.main()
    assert origin_of(RESOLVED / "drc") == "restricted"
    assert (RESOLVED / "drc/cases.csv").read_text() == "real"
    assert origin_of(RESOLVED / "varicella") == "synthetic"
    shutil.rmtree("data/restricted")
    data.main()
    assert (RESOLVED / "drc/cases.csv").read_text() == "stand-in"
    assert not (RESOLVED / "varicella_incidence/incidence.csv").exists()


@pytest.mark.parametrize(
    ("folder", "message"),
    [("data/restricted/drc", r"lacks vaccination\.csv"), ("data/restricted", "would be ignored")],
)
def test_misplaced_restricted_files_never_fall_back_on_the_stand_in(folder, message):
    place(folder, ["serology.csv"], "real")
    with pytest.raises(InputError, match=message):
        data.main()


def test_missing_data_keep_earlier_results():
    folder = Path("results/part")
    write_folder(folder, MISSING, pytest.fail)
    assert origin_of(folder) == MISSING
    write_folder(folder, "downloaded", lambda to: place(to, ["a.csv"], "kept"))
    write_folder(folder, MISSING, pytest.fail)
    assert (origin_of(folder), (folder / "a.csv").read_text()) == ("downloaded", "kept")
