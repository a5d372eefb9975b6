"""The stages, with each data set present, absent or replaced by a restricted file."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from analysis.errors import InputError
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.sampling import quadrature_likelihood
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.models.age_time import one_force
from analysis.stages import data
from analysis.stages.files import RESOLVED, RESULTS, origin_of, read_json
from analysis.stages.poland import draw, fit, incidence, stand_in, summarise
from analysis.studies.evidence import Evidence
from analysis.studies.figures import saving
from analysis.studies.ledger.claims import expand
from analysis.studies.ledger.verdicts import judge
from analysis.studies.poland import sources
from analysis.studies.poland.stand_in import simulate


def resolve(**files):
    """Place restricted files, given as text by data set, and resolve every set."""
    for name, text in files.items():
        folder = Path("data/restricted", name)
        folder.mkdir(parents=True)
        file = "serology.csv" if name == "varicella" else "incidence.csv"
        (folder / file).write_text(text, encoding="utf-8")
    stand_in.main()
    data.main()


def verdicts(root, part):
    entries = yaml.safe_load((root / "manuscript/claims.yaml").read_text(encoding="utf-8"))
    claims = {x.id: x for entry in entries if entry.get("part") == part for x in expand(entry)}
    found, origin = read_json(RESULTS / part / "evidence.json"), origin_of(RESULTS / part)
    assert set(found) == set(claims)
    return {
        name.split(".")[-1]: judge(claims[name], Evidence(**{"value": None} | x), origin)[0]
        for name, x in found.items()
    }


def test_a_restricted_file_replaces_the_stand_in(checkout, config, root, monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # so that the figures are drawn in this process
    resolve()
    assert origin_of(RESOLVED / "varicella") == "synthetic"
    assert sources.sera(RESOLVED / "varicella", 2000, 2004).tested.sum() == 1244

    other = {"level": [0.02, 0.02, 0.02, 0.02], "sera": {2000: 108, 2002: 60, 2004: 90}}
    placed = simulate(config["stand_in"] | other, 0).drop(columns="data_origin")
    resolve(varicella=placed.to_csv(index=False))
    for name in sources.FILES:
        fit.main(name)
    summarise.main()

    numbers = read_json(RESULTS / "poland_varicella/numbers.json")
    assert numbers["design"]["sera"] == 258
    assert "truth" not in numbers
    assert numbers["fits"]["full"]["estimates"]["mean_foi[3-7]"]["upper"] < 0.275  # the stand-in's
    found = verdicts(root, "poland_varicella")
    assert (found["fewest_in_a_cell"], found["preschool_level"]) == ("differs", "differs")
    assert origin_of(RESULTS / "poland_b19") == "missing"
    for file in (RESULTS / "poland_varicella").glob("*.csv"):
        assert not {"n", "observed"} & set(pd.read_csv(file))
    densities = pd.read_csv(RESULTS / "poland_varicella/densities.csv").query(
        "parameter == 'phase'"
    )
    areas = (densities["density"] * (densities["high"] - densities["low"])).groupby(
        densities["curve"]
    )
    np.testing.assert_allclose(areas.sum(), 1, atol=1e-3)

    labels = []
    monkeypatch.setattr(saving, "save_figure", lambda drawn, _: labels.append(drawn.get_suptitle()))
    draw.draw_sera(checkout, "varicella")
    assert labels == ["Data (restricted): varicella in Poland"] * 3


def test_incidence_is_checked_only_while_it_is_supplied(checkout, root):
    years = np.arange(1968, 2015)
    cases = 400 + 90 * np.sin(2 * np.pi * years / 28) + 40 * np.cos(2 * np.pi * years / 4.6)
    resolve(varicella_incidence=pd.DataFrame({"Year": years, "incidence": cases}).to_csv())
    incidence.main()
    found = read_json(RESULTS / "poland_incidence/numbers.json")["headline"]
    assert found == pytest.approx({"long_cycle": 28, "short_cycle": 4.6}, rel=0.02)
    expected = {"long_cycle": "reproduced", "short_cycle": "differs"}
    assert verdicts(root, "poland_incidence") == expected
    draw.draw_incidence(checkout)
    assert (checkout / "incidence.pdf").exists()

    shutil.rmtree("data/restricted")
    resolve()
    incidence.main()
    assert origin_of(RESULTS / "poland_incidence") == "missing"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "columns year and incidence"),
        ("year;incidence\n1968;3\n", "columns year and incidence"),
        ("year,incidence\n1968,3\n1968,4\n", "row 3"),
        ("year,incidence\n1968,-3\n", "row 2"),
        ("year,incidence\n1968,3\n1969,\n", "row 3"),
        ("year,incidence\n1968,3\n", "at least 20"),
    ],
)
def test_a_bad_incidence_file_is_refused(checkout, text, message):
    resolve(varicella_incidence=text)
    with pytest.raises(InputError, match=message):
        incidence.main()


def test_the_parameters_can_select_the_papers_run(config):
    assert sources.settings_of(config["fit"]).pseudo_marginal is None
    assert (
        sources.settings_of(config["fit"] | {"sampler": "paper"}).pseudo_marginal
        == PseudoMarginal()
    )
    with pytest.raises(InputError, match="quadrature or paper"):
        sources.settings_of(config["fit"] | {"sampler": "emcee"})


def test_the_b19_sera_and_their_quadrature(mirror, checkout):
    shutil.copytree(mirror, RESOLVED / "b19", ignore=lambda _, x: set(x) - {"B19-countries.dat"})
    rows = choose_rows(sources.sera(RESOLVED / "b19", 2000, 2004), Settings())
    _, positive, tested = rows.training()
    assert (tested.sum(), positive.sum(), len(tested)) == (1242, 443, 94)
    force = one_force(Settings().breaks, [0.12, 0.01, 0.03, 0.06], np.pi, 1, 0.5)
    coarse, fine = (quadrature_likelihood(rows, Settings(), order)(force) for order in (4, 16))
    assert abs(coarse - fine) < 0.002
