"""What commit d7f9a18 offers stays on offer. Additions pass; renaming and removal do not."""

import pytest
import yaml

import analysis
from tests.released import describe
from tests.released.describe import RECORDS, lost, recorded


def test_the_comparison_allows_additions_and_nothing_else():
    was = {"fit": {"seed": {"default": 0}}}
    assert lost(was, {"fit": {"seed": {"default": 0}, "weight": {}}, "more": {}}) == []
    assert lost(was, {"fit": {"seed": {"default": 1}}}) == ["/fit/seed/default: 0 became 1"]
    assert lost(was, {"fit": {}}) == ["/fit/seed is gone"]


@pytest.mark.parametrize("kind", ["functions", "commands"])
def test_every_call_that_worked_is_still_accepted_with_the_same_defaults(kind):
    was, now = recorded(kind), getattr(describe, kind)()
    for name, arguments in was.items():
        added = {key: new for key, new in now.get(name, {}).items() if key not in arguments}
        assert [key for key, new in added.items() if not new["optional"]] == [], name
        for old in arguments.values():
            if not old["optional"]:  # it may gain a default
                del old["optional"]
                old.pop("default", None)
            if old.get("position", 0) is None:  # it may gain a position
                del old["position"]
    assert lost(was, now) == []


def test_bad_input_is_still_caught_as_a_value_error():
    assert issubclass(analysis.InputError, ValueError)


def test_stages_keep_their_names_output_files_and_columns(root):
    assert lost(recorded("pipeline"), describe.pipeline(root)) == []


def test_params_keep_their_keys(root):
    released = yaml.safe_load((RECORDS / "params.yaml").read_text(encoding="utf-8"))
    assert lost(describe.keys(released, 9), describe.settings(root)) == []


def test_the_ledger_keeps_the_order_of_its_first_columns(root):
    was = list(recorded("pipeline")["ledger"]["results/claims.csv"])
    assert list(describe.contents(root / "results/claims.csv"))[: len(was)] == was
