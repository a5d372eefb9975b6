"""The catalytic study's stages, from the downloaded files to the ledger's verdicts."""

import shutil

import pytest
import yaml

from analysis.stages.catalytic import draw, fit, summarise
from analysis.stages.files import FIGURES, MISSING, RESULTS, origin_of, write_folder
from analysis.stages.ledger import CLAIMS, ledger
from analysis.studies.ledger.claims import expand


@pytest.fixture
def verdicts(root, tmp_path, monkeypatch):
    """In an empty project: a function that runs the fits and gives each claim's verdict."""
    shutil.copy(root / "params.yaml", tmp_path)
    monkeypatch.chdir(tmp_path)
    entries = yaml.safe_load((root / CLAIMS).read_text(encoding="utf-8"))
    claims = [claim for entry in entries for claim in expand(entry) if claim.study == "catalytic"]

    def run():
        fit.main()
        summarise.main()
        return ledger(claims).set_index("id")["verdict"]

    return run


def test_every_printed_number_is_reproduced(mirror, verdicts):
    def fill(folder):
        for pattern in ("seroprevalence_*", "incidence_*", "HAV-*", "Rubella-*"):
            for path in mirror.glob(pattern):
                shutil.copyfile(path, folder / path.name)

    write_folder(fit.DATA, "downloaded", fill)
    found = verdicts()
    seir = found.index.str.startswith("catalytic.seir.")
    by_eye = found.index.str.endswith("age_of_change")
    assert set(found[seir]) == {"reproduced-with-erratum"}
    assert set(found[~seir & ~by_eye]) == {"reproduced"}


def test_without_its_data_the_study_says_that_it_was_not_run(verdicts):
    write_folder(fit.DATA, MISSING, print)
    assert set(verdicts()) == {"not-checkable"}
    draw.main()
    assert origin_of(RESULTS / "catalytic") == origin_of(FIGURES / "catalytic") == MISSING
