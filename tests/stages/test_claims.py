import pytest

from analysis.stages.claims import expand, judge
from analysis.stages.evidence import Evidence, write_evidence
from analysis.stages.files import MISSING, RESULTS, write_folder
from analysis.stages.ledger import ledger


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
        ("0.80", Evidence(0.9), "synthetic", "simulation", "differs"),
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
