import pytest

from analysis.errors import InputError
from analysis.inputs.priors_file import load_priors

TEXT = "# délai\r\nbaseline:\xa0{distribution: exponential, mean: 2}\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_priors_as_editors_save_them(write, encoding):
    loaded = load_priors(write(TEXT.encode(encoding)))
    assert loaded == {"baseline": {"distribution": "exponential", "mean": 2}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: {mean: 1} / a: {mean: 2}", "a stands twice"),
        ("a: / \tmean: 1", "line 2.*Indent with spaces"),
        ("a: 2020-13-45", "cannot be read as YAML"),
        ("", "must list parameters"),
    ],
)
def test_refusals(write, text, cause):
    with pytest.raises(InputError, match=cause):
        load_priors(write(text))


def test_a_misspelt_name_lists_the_choices():
    assert load_priors("wide", ("bounded", "wide")) == "wide"
    with pytest.raises(InputError, match="Give bounded, wide, or the path"):
        load_priors("wid", ("bounded", "wide"))
