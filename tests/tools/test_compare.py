import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import sem

from analysis.studies.monte_carlo import BLOCKS
from tools.compare import Comparison, compare, pairs

CLAIM = {
    "id": "a",
    "published": 0.5,
    "reproduced": 0.509,
    "tolerance": 0.01,
    "verdict": "reproduced",
}


def differences(was, now, sampled=True):
    return Comparison(list(pairs("file", was, now, sampled))).differences()


@pytest.mark.parametrize(
    ("was", "now", "agree"),
    [
        ({"foi": 0.5}, {"foi": "0.5003"}, True),
        ({"foi": 0.5}, {"foi": 0.502}, False),  # no error is stated, so it must repeat
        ({"foi": 0.5, "foi_error": 0.01}, {"foi": 0.53, "foi_error": 0.012}, True),
        ({"foi": 0.5, "foi_error": 0.01}, {"foi": 0.56, "foi_error": 0.012}, False),
        ({"foi": 0.5, "foi_error": 0.01}, {"foi": None, "foi_error": 0.01}, False),
        ({"foi": 0.5, "foi_error": 0.01}, {"foi": "nan", "foi_error": 0.01}, False),
        ({"foi": 0.5, "foi_error": 0.01}, {}, False),
        ({"x": [1, 2], "x_error": [0, 0.1]}, {"x": [1, 2.2], "x_error": [0, 0.1]}, True),
        ({"x": [1, 2], "x_error": [0, 0.1]}, {"x": [1.2, 2], "x_error": [0, 0.1]}, False),
        ({"x": {"a": 1}, "x_error": 0.1}, {"x": {"a": 1.2}, "x_error": 0.1}, True),
        ({"l2_error": 0.3}, {"l2_error": 0.4}, False),  # a result, and no value's error
        ({"minus2_loglik": 9000}, {"minus2_loglik": 9000.2}, False),
        ({"model": "weibull", "model_error": 1}, {"model": "constant", "model_error": 0}, True),
        ({"model": "weibull", "model_error": 0}, {"model": "constant", "model_error": 0}, False),
        ({"rhat": 1.001, "converged": True}, {"rhat": 1.009, "converged": True}, True),
        ({"rhat": 1.001, "converged": True}, {"rhat": 1.2, "converged": False}, False),
        ({"log_bf_savage_dickey": "-4.8"}, {"log_bf_savage_dickey": ""}, True),
        ({"log_bf_savage_dickey": "-4.8"}, {"log_bf_savage_dickey": "-4"}, False),
        ({"value": 1, "correct": 2, "value_error": 0.1}, {"value": 1, "correct": 2.1}, True),
        ([{"foi": 1}], [{"foi": 1}, {"foi": 1}], False),
    ],
)
def test_a_value_may_move_only_by_its_monte_carlo_error(was, now, agree):
    assert (differences(was, now) == []) == agree


def test_nothing_is_excused_where_nothing_was_sampled():
    was, now = {"x": 1, "x_error": 0.1, "note": "a"}, {"x": 1.1, "x_error": 0.2, "note": "b"}
    assert len(differences(was, now, sampled=False)) == 3


def test_thousands_of_correct_values_pass_and_one_shifted_by_half_a_deviation_fails():
    def run(seed):
        blocks = np.random.default_rng(seed).normal(0, 0.2, size=(BLOCKS, 3000))  # of 25 draws
        return {"mean": list(blocks.mean(axis=0)), "mean_error": list(sem(blocks))}

    was, now = run(1), run(2)
    assert differences(was, now) == []
    was["mean"][7] = now["mean"][7] + 0.5
    assert [line.split(":")[0] for line in differences(was, now)] == ["file/mean/8"]


def results(folder, origin="downloaded", error=None, **claim):
    """A part with one claim, a claim of no part, and the totals of their verdicts."""
    rows = pd.DataFrame([CLAIM | claim, CLAIM | {"id": "b"}])
    files = {
        "part/status.json": {"origin": origin, "sampled": True},
        "part/evidence.json": {"a": {"value": rows["reproduced"][0], "value_error": error}},
        "metrics.json": {"claims": rows["verdict"].value_counts().to_dict()},
    }
    (folder / "part").mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content))
    rows.to_csv(folder / "claims.csv", index=False)
    return folder


@pytest.mark.parametrize(
    ("error", "value", "allowed"),
    [(0.001, 0.511, True), (None, 0.509, False), (1e-5, 0.509, False)],
)
def test_a_verdict_may_change_only_within_monte_carlo_error(tmp_path, error, value, allowed):
    published = results(tmp_path / "a", error=error)
    found = compare(
        published, results(tmp_path / "b", error=error, reproduced=value, verdict="differs")
    )
    assert (found.differences() == []) == allowed
    assert ("a: reproduced became differs" in " ".join(found.remarks())) == allowed


@pytest.mark.parametrize("origin", ["missing", "restricted"])
def test_a_part_on_other_data_is_named_and_hides_no_other_verdict(tmp_path, origin):
    published = results(tmp_path / "a")
    recomputed = results(tmp_path / "b", origin, verdict="not-checkable")
    found = compare(published, recomputed)
    assert (found.differences(), list(found.skipped)) == ([], ["part"])
    ledger = recomputed / "claims.csv"
    ledger.write_text(ledger.read_text().replace("0.01,reproduced", "0.01,differs"))
    assert len(compare(published, recomputed).differences()) == 1


@pytest.mark.parametrize(
    "lost", ["part/status.json", "part/evidence.json", "claims.csv", "metrics.json"]
)
def test_a_lost_file_is_a_difference(tmp_path, lost):
    published, recomputed = results(tmp_path / "a"), results(tmp_path / "b")
    assert compare(published, recomputed).differences() == []
    (recomputed / lost).unlink()
    assert compare(published, recomputed).differences()
