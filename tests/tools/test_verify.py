import hashlib
import json

import pytest
import yaml

from tools.verify import altered, compare
from tools.walkthrough import absent, steps

HEADER = "parameter,estimate,lower,upper,ess,minus2_loglik\n"


def results(folder, row, *, sampled=False, origin="published", verdict="reproduced"):
    (folder / "part").mkdir(parents=True)
    (folder / "part/status.json").write_text(json.dumps({"origin": origin, "sampled": sampled}))
    (folder / "part/estimates.csv").write_text(HEADER + row)
    (folder / "claims.csv").write_text(f"id,published,verdict,data_origin\na,1,{verdict},published")
    return folder


@pytest.mark.parametrize(
    ("row", "sampled", "differs"),
    [
        ("foi,0.5001,0.4,0.6,2000,9000", False, False),
        ("foi,0.503,0.4,0.6,2000,9000", False, True),
        ("foi,0.503,0.4,0.6,1900,9000", True, False),  # 2.6 Monte Carlo standard errors
        ("foi,0.52,0.4,0.6,2000,9000", True, True),
        ("foi,0.5,0.4,0.6,2000,9000.2", False, True),
        ("foi,,0.4,0.6,2000,9000", True, True),
        ("risk,0.5,0.4,0.6,2000,9000", True, True),
        ("", True, True),
    ],
)
def test_a_value_may_move_only_by_its_tolerance(tmp_path, row, sampled, differs):
    committed = results(tmp_path / "a", row, sampled=sampled)
    recomputed = results(tmp_path / "b", "foi,0.5,0.4,0.6,2000,9000", sampled=sampled)
    assert bool(compare(committed, recomputed)[0]) == differs


def test_a_changed_verdict_is_a_difference(tmp_path):
    problems, _ = compare(
        results(tmp_path / "a", ""), results(tmp_path / "b", "", verdict="differs")
    )
    assert len(problems) == 1


def test_a_part_without_data_is_listed_and_not_passed_in_silence(tmp_path):
    committed = results(tmp_path / "a", "foi,1,1,1,1,1")
    assert compare(committed, results(tmp_path / "b", "", origin="missing")) == ([], ["part"])


def test_a_missing_part_does_not_hide_a_changed_verdict_elsewhere(tmp_path):
    recomputed = results(tmp_path / "b", "", origin="missing", verdict="differs")
    assert len(compare(results(tmp_path / "a", ""), recomputed)[0]) == 1


def test_any_edit_of_a_committed_output_is_seen(tmp_path):
    file = results(tmp_path / "results", "") / "claims.csv"
    out = {"path": "results/claims.csv", "md5": hashlib.md5(file.read_bytes()).hexdigest()}
    (tmp_path / "dvc.lock").write_text(yaml.safe_dump({"stages": {"ledger": {"outs": [out]}}}))
    assert list(altered(tmp_path)) == []
    file.write_text("edited")
    assert len(list(altered(tmp_path))) == 1


def test_the_walkthrough_check_sees_output_that_the_page_gets_wrong():
    [(command, shown)] = steps(
        "```console\n$ serofit check \\\n  'a b'\nRead ... rows.\nDone.\n```"
    )
    assert command == ["serofit", "check", "a b"]
    assert absent(shown, "Read 12  rows.\n") == ["Done."]
