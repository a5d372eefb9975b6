"""Summarise the committed calibrations of catalytic, age-time, history and cohorts."""

from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.files import RESULTS
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.calibration.summary import summarise_commands
from analysis.studies.outputs import Outputs


def summary() -> Outputs:
    done = {name: each for name, each in COMMANDS.items() if each.has_run()}
    outputs = summarise_commands({name: read_outputs(each.folder) for name, each in done.items()})
    numbers = outputs["numbers.json"]
    for name, each in done.items():
        numbers["commands"][name]["stale"] = each.is_stale()
    numbers["stale"] = any(each["stale"] for each in numbers["commands"].values())
    numbers["not_run"] = [name for name in COMMANDS if name not in done]
    return outputs


if __name__ == "__main__":
    write_outputs(RESULTS / "calibration_commands", "synthetic", summary)
