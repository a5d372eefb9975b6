"""Run the parametric bootstrap of the Belgian fits.

It takes too long for the pipeline, so its tables are committed and a stage only summarises them.
"""

from analysis.stages.calibration.provenance import BELGIUM
from analysis.stages.files import params
from analysis.studies.belgium.bootstrap import simulate
from analysis.studies.belgium.study import Study


def main() -> None:
    plan, reading = params("belgium_calibration"), Study.from_params(params("belgium")).corrected
    BELGIUM.folder.mkdir(parents=True, exist_ok=True)
    for name in plan["fits"]:
        intervals, checks = simulate(reading, name, plan)
        for stem, frame in {name: intervals, f"{name}_checks": checks}.items():
            path = BELGIUM.folder / f"{stem}.csv"
            frame.to_csv(path, index_label="replicate", float_format="%.4g", lineterminator="\n")
        print(f"{name}: {len(checks)} surveys refitted", flush=True)


if __name__ == "__main__":
    with BELGIUM.recording():
        main()
