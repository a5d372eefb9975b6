import tomllib

import pytest

import analysis
from tools.installed import LIST_EXAMPLES, lowest_versions


def project(*dependencies):
    extras = {"maps": ["b>=2.1,<3; os_name != 'x'"], "all": ["ours[maps]", "c>=3"], "dev": ["d"]}
    return {"name": "ours", "dependencies": dependencies, "optional-dependencies": extras}


def test_each_lower_bound_becomes_a_pin_through_nested_extras():
    assert lowest_versions(project("a>=1.0.4"), "all") == ["a==1.0.4", "b==2.1", "c==3"]


def test_a_dependency_needs_a_lower_bound(root):
    with pytest.raises(SystemExit, match="gives a no lower bound"):
        lowest_versions(project("a<2"), "all")
    ours = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    assert len(lowest_versions(ours, "all")) > len(ours["dependencies"])


def test_the_command_lists_an_example_for_every_fit(capsys):
    exec(LIST_EXAMPLES, {})
    listed = {"fit_" + kind.replace("-", "_") for kind in capsys.readouterr().out.split()}
    assert listed == {name for name in analysis.__all__ if name.startswith("fit_")}
