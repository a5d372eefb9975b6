import pytest

from analysis.stages.files import MISSING, RESULTS, write_folder
from analysis.stages.ledger import ledger
from analysis.stages.outputs import write_evidence
from analysis.studies.evidence import Evidence
from analysis.studies.ledger import tables
from analysis.studies.ledger.claims import expand
from analysis.studies.ledger.verdicts import judge


def claim(published, **fields):
    (only,) = expand({"id": "drc.x", "source": "Table 1", "published": published, **fields})
    return only


@pytest.mark.parametrize(
    ("published", "stated", "tolerance"),
    [
        ("0.80", None, 0.005),
        ("0.8", None, 0.05),
        ("1363", None, 0.5),
        ("1.858e-05", None, 5e-9),
        ("13.0084", "0.1%", 0.0130084),
        ("0.04", "0.1%", 0.005),
        ("2636.247", 0.05, 0.05),
    ],
)
def test_tolerance_follows_the_printed_precision(published, stated, tolerance):
    assert claim(published, tolerance=stated).tolerance == pytest.approx(tolerance)


def test_an_unquoted_number_is_refused():
    with pytest.raises(ValueError, match="quote"):
        claim(0.80)


@pytest.mark.parametrize(
    ("published", "found", "origin", "basis", "verdict"),
    [
        ("0.80", Evidence(0.804), "published", "data", "reproduced"),
        ("0.80", Evidence(0.806), "published", "data", "differs"),
        ("0.80", Evidence(0.8), "synthetic", "data", "not-checkable"),
        ("0.80", Evidence(0.8), "restricted", "data", "reproduced"),
        ("0.80", Evidence(0.8), "synthetic", "simulation", "consistent"),
        ("0.80", Evidence(0.9), "synthetic", "simulation", "inconsistent"),
        ("0.80", Evidence(0.7, "", "swap", 0.8, 0.7), "synthetic", "simulation", "inconsistent"),
        ("0.80", Evidence(0.8), "downloaded", "simulation", "reproduced"),
        ("0.80", Evidence(0.9), "downloaded", "simulation", "differs"),
        ("0.80", Evidence(None), "downloaded", "data", "not-checkable"),
        ("0.80", Evidence(0.8), MISSING, "data", "not-checkable"),
        (
            "0.80",
            Evidence(0.7, "", "swap", 0.8, 0.7),
            "published",
            "data",
            "reproduced-with-erratum",
        ),
        ("0.80", Evidence(0.7, "", "swap", 0.9, 0.7), "published", "data", "differs"),
        ("<0.0001", Evidence(5e-5), "published", "data", "reproduced"),
        ("<0.0001", Evidence(1.2e-4), "published", "data", "differs"),
        (True, Evidence(False), "published", "data", "differs"),
        ("rcs5", Evidence("rcs5"), "published", "data", "reproduced"),
    ],
)
def test_verdicts(published, found, origin, basis, verdict):
    assert judge(claim(published, basis=basis), found, origin)[0] == verdict


def test_the_correct_value_stands_beside_an_erratum():
    _, value, note = judge(claim("0.80"), Evidence(0.7, "", "swap", 0.8, 0.65), "published")
    assert value == 0.8
    assert "Correct value: 0.65" in note


def test_claims_and_evidence_must_pair_up(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_folder(
        RESULTS / "p", "published", lambda to: write_evidence({"drc.x": Evidence(0.0)}, to)
    )
    assert ledger([claim("0.00", part="p")])["verdict"].tolist() == ["reproduced"]
    with pytest.raises(ValueError, match=r"drc\.y"):
        ledger([claim("0.00", part="p"), claim("1", part="p", id="drc.y")])


@pytest.mark.parametrize(("plain", "with_erratum"), [(0.41, 0.144), (0.144, 0.41), (None, 0.144)])
def test_a_row_that_differs_shows_the_nearest_value_tried(plain, with_erratum):
    found = Evidence(plain, "", "swap", with_erratum, 0.5)
    assert judge(claim("0.15"), found, "published")[:2] == ("differs", 0.144)


def test_totals_count_a_table_once_and_leave_out_what_belongs_to_no_source():
    entries = [
        {"id": "drc.table", "published": {"a": "1", "b": "2", "c": "3"}},
        {"id": "drc.text", "published": "4", "family": "drc.table"},
        {"id": "drc.lowest", "published": "Sud-Kivu"},
        {"id": "drc.peer", "published": True, "counted": False},
    ]
    claims = [c for entry in entries for c in expand({"source": "", "part": "p", **entry})]
    values = {"table.a": 1, "table.b": 2, "table.c": 9, "lowest": "Sud-Kivu", "peer": False}
    evidence = {f"drc.{name}": Evidence(value) for name, value in values.items()}
    rows = tables.rows(claims, evidence, {"p": "published"})
    assert rows["kind"].tolist() == ["number"] * 4 + ["conclusion"] * 2
    found = {
        name: {verdict: n for verdict, n in totals["drc"].items() if n}
        for name, totals in tables.totals(rows).items()
    }
    assert found == {
        "claims": {"reproduced": 3, "differs": 1, "not-checkable": 1},
        "conclusions": {"reproduced": 1},
        "families": {"reproduced": 1, "differs": 1},
    }
