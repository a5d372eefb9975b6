import pandas as pd
import pytest

from analysis.cli.main import main


@pytest.fixture
def serofit(capsys, tmp_path, monkeypatch):
    """Run the command in an empty folder: (exit code, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return stopped.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def saved(tmp_path):
    def save(frame: pd.DataFrame, name="survey.csv"):
        frame.to_csv(tmp_path / name, index=False)
        return name

    return save
