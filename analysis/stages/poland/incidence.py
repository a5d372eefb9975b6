"""Find the cycles of the yearly incidence, when someone who holds that series supplies it."""

import shutil
import sys

from analysis.errors import InputError
from analysis.stages.files import RESOLVED, RESULTS, origin_of, params
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.incidence import summarise
from analysis.studies.poland.sources import yearly_incidence


def main() -> None:
    data, part = RESOLVED / "varicella_incidence", RESULTS / "poland_incidence"
    config = params("poland")["incidence"]
    shutil.rmtree(part, ignore_errors=True)  # results of a withdrawn file must not linger
    write_outputs(part, origin_of(data), lambda: summarise(yearly_incidence(data), config))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
