import pytest

import analysis
from analysis.errors import InputError
from analysis.fits.examples import DISTRICTS, write_example
from analysis.inputs.check import check
from analysis.inputs.options import ReadOptions

KINDS = ("competing", "cohorts", "coverage", "catalytic", "age-time", "history", "seir")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("kind", KINDS)
def test_files_are_labelled_repeatable_and_all_used(kind, tmp_path):
    line = write_example(kind, tmp_path)
    first = contents(tmp_path)
    assert write_example(kind, tmp_path) == line
    assert (line[0], contents(tmp_path)) == (kind, first)
    for path in tmp_path.glob("*.csv"):
        assert str(path) in line
        assert check(path).dataset.synthetic


def test_the_titres_of_the_prevalence_example_need_its_options(tmp_path):
    sera = write_example("prevalence", tmp_path)[1]
    design = {"weight": "weight", "cluster": "village", "stratum": "district"}
    dataset = check(sera, ReadOptions(by="district", cutoff=(150, 200), **design)).dataset
    assert dataset.synthetic and not dataset.warnings and set(dataset.groups) == set(DISTRICTS)


def test_a_users_file_stops_every_write(tmp_path):
    (tmp_path / "cases.csv").write_text("mine")
    with pytest.raises(InputError, match=r"a different cases\.csv"):
        write_example("competing", tmp_path)
    with pytest.raises(InputError, match="Name another folder"):
        write_example("seir", tmp_path / "cases.csv")
    assert contents(tmp_path) == {"cases.csv": b"mine"}


def test_the_laboratory_list_is_as_french_excel_saves_it(tmp_path):
    write_example("competing", tmp_path)
    assert "Âge (mois);Sexe".encode("cp1252") in contents(tmp_path)["laboratory.csv"]
    dataset = check(tmp_path / "laboratory.csv", ReadOptions(by="district")).dataset
    assert set(dataset.groups) == set(DISTRICTS)
    assert dataset.left_out["people with an equivocal result"] > 0
    assert dataset.warnings == ()


def test_fits_recover_what_was_simulated(tmp_path):
    serology = write_example("catalytic", tmp_path)[1]
    rates = analysis.fit_catalytic(serology, model="piecewise").estimates["estimate"][:2]
    assert rates.tolist() == pytest.approx([0.12, 0.05], abs=0.015)
    incidence = write_example("seir", tmp_path)[1]
    fit = analysis.fit_seir(incidence, population=50_000, latent_days=8, infectious_days=7)
    assert fit.estimates.set_index("parameter")["estimate"]["r0"] == pytest.approx(6, rel=0.02)
