PYTHON ?= python3
VENV := .venv
READY := $(VENV)/.installed
# Stages call `python`, which must be the environment's.
RUN := PATH="$(CURDIR)/$(VENV)/bin:$$PATH"

.PHONY: repro test lint figures verify publish bench validate calibrate dvc-ready

# Results from other settings or data rightly differ, so here a difference is said but is no error.
repro: dvc-ready
	@$(RUN) python -m tools.published keep-edits
	$(RUN) dvc repro
	@$(RUN) python -m tools.published check || true

test: $(READY)
	$(RUN) pytest -n 2

lint: $(READY)
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) lint-imports

figures: dvc-ready
	$(RUN) python -m tools.figures

verify: $(READY)
	$(RUN) python -m tools.verify $(if $(RESEED),--reseed $(RESEED)) $(if $(SCRATCH),--scratch "$(SCRATCH)")

publish: $(READY)
	$(RUN) python -m tools.published publish
	$(RUN) python -m tools.readme

bench: $(READY)
	$(RUN) python -m benchmarks

validate: $(READY)
	$(RUN) python -m tools.validation

calibrate: $(READY)
	$(RUN) python -m analysis.stages.calibration.competing
	$(RUN) python -m analysis.stages.calibration.belgium
	$(RUN) python -m analysis.stages.calibration.poland
	$(RUN) python -m analysis.stages.calibration.catalytic
	$(RUN) python -m analysis.stages.calibration.age_time
	$(RUN) python -m analysis.stages.calibration.history
	$(RUN) python -m analysis.stages.calibration.cohorts
	$(RUN) python -m tools.calibration

# A ZIP download has no git. The setting stays local: committed, it breaks `dvc params diff`.
dvc-ready: $(READY)
	@test -e .git || $(RUN) dvc config --local core.no_scm true

$(READY): requirements.lock pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet -r requirements.lock
	$(VENV)/bin/python -m pip install --quiet --no-deps --editable .
	touch $@
