import shutil

import pytest
import yaml


@pytest.fixture
def config(root):
    return yaml.safe_load((root / "params.yaml").read_text(encoding="utf-8"))["poland"]


@pytest.fixture
def checkout(root, config, tmp_path, monkeypatch):
    """A scratch project with the Polish data sets alone, no downloads and the default ESS."""
    sources = yaml.safe_load((root / "data/sources.yaml").read_text(encoding="utf-8"))
    sources["downloaded"] = {"b19": sources["downloaded"]["b19"]}
    del sources["restricted"]["drc"]
    config["fit"]["ess"] = 400
    shutil.copytree(root / "data/raw/poland", tmp_path / "data/raw/poland")
    (tmp_path / "data/sources.yaml").write_text(yaml.safe_dump(sources), encoding="utf-8")
    (tmp_path / "params.yaml").write_text(yaml.safe_dump({"poland": config}), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SEROFIT_OFFLINE", "1")
    monkeypatch.delenv("SEROFIT_MIRROR", raising=False)
    return tmp_path
