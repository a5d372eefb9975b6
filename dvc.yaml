stages:
  belgium_fit:
    cmd: python -m analysis.stages.belgium.fit
    deps:
      - data/raw/belgium
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/coverage/estimates.py
      - analysis/fits/coverage/fit.py
      - analysis/fits/coverage/goodness.py
      - analysis/fits/coverage/likelihood.py
      - analysis/fits/coverage/remarks.py
      - analysis/fits/coverage/rows.py
      - analysis/fits/coverage/search.py
      - analysis/fits/coverage/settings.py
      - analysis/fits/predictive.py
      - analysis/fits/result.py
      - analysis/inference/bounded.py
      - analysis/inference/intervals.py
      - analysis/inference/mle.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/together.py
      - analysis/inputs/values.py
      - analysis/models/jets.py
      - analysis/models/observation.py
      - analysis/models/splines.py
      - analysis/models/trivariate.py
      - analysis/models/waning.py
      - analysis/seeds.py
      - analysis/stages/belgium/fit.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/studies/belgium/claims.py
      - analysis/studies/belgium/conclusions.py
      - analysis/studies/belgium/errors.py
      - analysis/studies/belgium/study.py
      - analysis/studies/belgium/summary.py
      - analysis/studies/belgium/tables.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
    params:
      - belgium
    outs:
      - results/belgium: {cache: false}
  belgium_figures:
    cmd: python -m analysis.stages.belgium.draw
    deps:
      - results/belgium
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/belgium/draw.py
      - analysis/stages/files.py
      - analysis/studies/figures/belgium/design.py
      - analysis/studies/figures/belgium/estimates.py
    params:
      - belgium_figures
    outs:
      - figures/belgium: {cache: false}
  calibration_belgium:
    cmd: python -m analysis.stages.calibration.belgium_summary
    deps:
      - calibration/belgium
      - analysis/arrays.py
      - analysis/fits/predictive.py
      - analysis/fits/result.py
      - analysis/inputs/surveys.py
      - analysis/seeds.py
      - analysis/stages/calibration/belgium_summary.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/studies/belgium/bootstrap_summary.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
    params:
      - belgium_calibration.fits
    outs:
      - results/calibration_belgium: {cache: false}
  catalytic_fit:
    cmd: python -m analysis.stages.catalytic.fit
    deps:
      - data/resolved/catalytic
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/catalytic/derived.py
      - analysis/fits/catalytic/fit.py
      - analysis/fits/catalytic/optimised.py
      - analysis/fits/catalytic/problem.py
      - analysis/fits/catalytic/rows.py
      - analysis/fits/catalytic/sampled.py
      - analysis/fits/catalytic/settings.py
      - analysis/fits/catalytic/spread.py
      - analysis/fits/posterior.py
      - analysis/fits/predictive.py
      - analysis/fits/result.py
      - analysis/fits/seir/fit.py
      - analysis/fits/seir/search.py
      - analysis/fits/seir/settings.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/intervals.py
      - analysis/inference/loo.py
      - analysis/inference/mixture.py
      - analysis/inference/mle.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/models/catalytic.py
      - analysis/models/hazards.py
      - analysis/models/observation.py
      - analysis/models/seir.py
      - analysis/seeds.py
      - analysis/stages/catalytic/fit.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/studies/catalytic/fits.py
      - analysis/studies/catalytic/sources.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
    params:
      - catalytic
    outs:
      - draws/catalytic
  catalytic_summary:
    cmd: python -m analysis.stages.catalytic.summarise
    deps:
      - draws/catalytic
      - analysis/seeds.py
      - analysis/stages/catalytic/summarise.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/studies/catalytic/claims.py
      - analysis/studies/catalytic/summary.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
    outs:
      - results/catalytic: {cache: false, persist: true}
  catalytic_figures:
    cmd: python -m analysis.stages.catalytic.draw
    deps:
      - data/resolved/catalytic
      - results/catalytic
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/catalytic/draw.py
      - analysis/stages/files.py
      - analysis/studies/catalytic/sources.py
      - analysis/studies/figures/catalytic.py
    outs:
      - figures/catalytic: {cache: false, persist: true}
  poland_stand_in:
    cmd: python -m analysis.stages.poland.stand_in
    deps:
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/settings.py
      - analysis/inference/priors.py
      - analysis/models/age_time.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/stand_in.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/stand_in.py
    params:
      - poland.seed
      - poland.stand_in
    outs:
      - data/synthetic/varicella
  poland_equations:
    cmd: python -m analysis.stages.poland.equations
    deps:
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/cycle.py
      - analysis/fits/age_time/rows.py
      - analysis/fits/age_time/sampling.py
      - analysis/fits/age_time/settings.py
      - analysis/fits/age_time/targets.py
      - analysis/fits/posterior.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/evidence.py
      - analysis/inference/mixture.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/surveys.py
      - analysis/models/age_time.py
      - analysis/models/cells.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/equations.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/as_printed.py
      - analysis/studies/poland/boxcar.py
      - analysis/studies/poland/equations.py
      - analysis/studies/poland/metropolis.py
      - analysis/studies/poland/stand_in.py
      - analysis/studies/poland/toy.py
    params:
      - poland.stand_in
      - poland.toy
    outs:
      - results/poland_equations: {cache: false}
  poland_toy:
    cmd: python -m analysis.stages.poland.toy
    deps:
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/inference/diagnostics.py
      - analysis/inference/priors.py
      - analysis/inference/target.py
      - analysis/models/age_time.py
      - analysis/models/cells.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/toy.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/boxcar.py
      - analysis/studies/poland/metropolis.py
      - analysis/studies/poland/toy.py
    params:
      - poland.seed
      - poland.toy
    outs:
      - draws/poland_toy
  poland_agreement:
    cmd: python -m analysis.stages.poland.agreement
    deps:
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/rows.py
      - analysis/fits/age_time/sampling.py
      - analysis/fits/age_time/settings.py
      - analysis/fits/age_time/targets.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/evidence.py
      - analysis/inference/mixture.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/models/age_time.py
      - analysis/models/cells.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/agreement.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/agreement.py
      - analysis/studies/poland/metropolis.py
      - analysis/studies/poland/stand_in.py
    params:
      - poland.seed
      - poland.agreement
    outs:
      - draws/poland_agreement
  poland_toy_summary:
    cmd: python -m analysis.stages.poland.toy_summary
    deps:
      - data/raw/poland/table1.csv
      - draws/poland_agreement
      - draws/poland_toy
      - analysis/arrays.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/toy_summary.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/quantiles.py
      - analysis/studies/poland/toy_summary.py
    outs:
      - results/poland_toy: {cache: false}
  poland_fit:
    foreach: [b19, varicella]
    do:
      cmd: python -m analysis.stages.poland.fit ${item}
      deps:
        - data/resolved/${item}
        - analysis/antigens.py
        - analysis/arrays.py
        - analysis/errors.py
        - analysis/fits/age_time/cycle.py
        - analysis/fits/age_time/early.py
        - analysis/fits/age_time/fit.py
        - analysis/fits/age_time/rows.py
        - analysis/fits/age_time/sampling.py
        - analysis/fits/age_time/settings.py
        - analysis/fits/age_time/tables.py
        - analysis/fits/age_time/targets.py
        - analysis/fits/posterior.py
        - analysis/fits/predictive.py
        - analysis/fits/result.py
        - analysis/inference/diagnostics.py
        - analysis/inference/ensemble.py
        - analysis/inference/evidence.py
        - analysis/inference/mixture.py
        - analysis/inference/modes.py
        - analysis/inference/pilot.py
        - analysis/inference/priors.py
        - analysis/inference/sampling.py
        - analysis/inference/target.py
        - analysis/inference/tempering.py
        - analysis/inputs/ages/doubts.py
        - analysis/inputs/ages/rules.py
        - analysis/inputs/ages/written.py
        - analysis/inputs/cells/age_labels.py
        - analysis/inputs/cells/dates.py
        - analysis/inputs/cells/numbers.py
        - analysis/inputs/cells/results.py
        - analysis/inputs/files/decoding.py
        - analysis/inputs/files/delimited.py
        - analysis/inputs/files/frames.py
        - analysis/inputs/files/grid.py
        - analysis/inputs/files/packed.py
        - analysis/inputs/files/r_data.py
        - analysis/inputs/files/sources.py
        - analysis/inputs/files/stata.py
        - analysis/inputs/files/workbook.py
        - analysis/inputs/kinds/by_age.py
        - analysis/inputs/kinds/incidence.py
        - analysis/inputs/kinds/line_lists.py
        - analysis/inputs/kinds/prevalence.py
        - analysis/inputs/kinds/trivariate.py
        - analysis/inputs/kinds/years.py
        - analysis/inputs/layout/columns.py
        - analysis/inputs/layout/header.py
        - analysis/inputs/layout/margins.py
        - analysis/inputs/layout/opening.py
        - analysis/inputs/layout/request.py
        - analysis/inputs/layout/roles.py
        - analysis/inputs/layout/selection.py
        - analysis/inputs/layout/unread.py
        - analysis/inputs/limits.py
        - analysis/inputs/names.py
        - analysis/inputs/options.py
        - analysis/inputs/problems.py
        - analysis/inputs/records.py
        - analysis/inputs/surveys.py
        - analysis/inputs/table.py
        - analysis/inputs/tables.py
        - analysis/inputs/values.py
        - analysis/models/age_time.py
        - analysis/models/cells.py
        - analysis/models/observation.py
        - analysis/seeds.py
        - analysis/stages/evidence.py
        - analysis/stages/files.py
        - analysis/stages/outputs.py
        - analysis/stages/poland/fit.py
        - analysis/studies/evidence.py
        - analysis/studies/outputs.py
        - analysis/studies/poland/as_printed.py
        - analysis/studies/poland/fits.py
        - analysis/studies/poland/sources.py
      params:
        - poland.seed
        - poland.fit
      outs:
        - draws/poland_${item}
  poland_summary:
    cmd: python -m analysis.stages.poland.summarise
    deps:
      - draws/poland_b19
      - draws/poland_varicella
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/cycle.py
      - analysis/fits/age_time/rows.py
      - analysis/fits/age_time/settings.py
      - analysis/fits/age_time/tables.py
      - analysis/fits/age_time/targets.py
      - analysis/fits/posterior.py
      - analysis/fits/predictive.py
      - analysis/fits/result.py
      - analysis/inference/modes.py
      - analysis/inference/priors.py
      - analysis/inference/target.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/models/age_time.py
      - analysis/models/cells.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/summarise.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/claims.py
      - analysis/studies/poland/marginals.py
      - analysis/studies/poland/quantiles.py
      - analysis/studies/poland/sources.py
      - analysis/studies/poland/stand_in.py
      - analysis/studies/poland/summary.py
    params:
      - poland.stand_in
    outs:
      - results/poland_b19: {cache: false, persist: true}
      - results/poland_varicella: {cache: false}
  poland_incidence:
    cmd: python -m analysis.stages.poland.incidence
    deps:
      - data/resolved/varicella_incidence
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/settings.py
      - analysis/inference/priors.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/stages/outputs.py
      - analysis/stages/poland/incidence.py
      - analysis/studies/evidence.py
      - analysis/studies/outputs.py
      - analysis/studies/poland/incidence.py
      - analysis/studies/poland/sources.py
    params:
      - poland.incidence
    outs:
      - results/poland_incidence: {cache: false}
  poland_figures:
    cmd: python -m analysis.stages.poland.draw
    deps:
      - data/resolved/b19
      - data/resolved/varicella
      - data/resolved/varicella_incidence
      - results/poland_b19
      - results/poland_toy
      - results/poland_varicella
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/age_time/settings.py
      - analysis/inference/priors.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/models/observation.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/files.py
      - analysis/stages/poland/draw.py
      - analysis/studies/figures/poland/sera.py
      - analysis/studies/figures/poland/toy.py
      - analysis/studies/poland/sources.py
    outs:
      - figures/poland_b19: {cache: false, persist: true}
      - figures/poland_incidence: {cache: false}
      - figures/poland_toy: {cache: false}
      - figures/poland_varicella: {cache: false}
  drc_stand_in:
    cmd: python -m analysis.stages.drc.stand_in
    deps:
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/competing/likelihood.py
      - analysis/fits/competing/priors.py
      - analysis/fits/competing/settings.py
      - analysis/fits/competing/simulate.py
      - analysis/fits/competing/streams.py
      - analysis/inference/priors.py
      - analysis/inputs/surveys.py
      - analysis/models/competing.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/drc/stand_in.py
      - analysis/stages/files.py
      - analysis/studies/drc/provinces/stand_in.py
    params:
      - drc.stand_in
    outs:
      - data/synthetic/drc
  drc_sample:
    foreach: ${drc.provinces}
    do:
      cmd: python -m analysis.stages.drc.sample ${key}
      deps:
        - data/resolved/drc
        - analysis/antigens.py
        - analysis/arrays.py
        - analysis/errors.py
        - analysis/fits/competing/fit.py
        - analysis/fits/competing/immunity.py
        - analysis/fits/competing/inference.py
        - analysis/fits/competing/likelihood.py
        - analysis/fits/competing/posterior.py
        - analysis/fits/competing/priors.py
        - analysis/fits/competing/remarks.py
        - analysis/fits/competing/settings.py
        - analysis/fits/competing/shear.py
        - analysis/fits/competing/streams.py
        - analysis/fits/groups.py
        - analysis/fits/posterior.py
        - analysis/fits/predictive.py
        - analysis/fits/ranking.py
        - analysis/fits/result.py
        - analysis/inference/diagnostics.py
        - analysis/inference/ensemble.py
        - analysis/inference/evidence.py
        - analysis/inference/mixture.py
        - analysis/inference/modes.py
        - analysis/inference/pilot.py
        - analysis/inference/priors.py
        - analysis/inference/sampling.py
        - analysis/inference/savage_dickey.py
        - analysis/inference/target.py
        - analysis/inference/tempering.py
        - analysis/inputs/ages/doubts.py
        - analysis/inputs/ages/rules.py
        - analysis/inputs/ages/written.py
        - analysis/inputs/cells/age_labels.py
        - analysis/inputs/cells/dates.py
        - analysis/inputs/cells/numbers.py
        - analysis/inputs/cells/results.py
        - analysis/inputs/files/decoding.py
        - analysis/inputs/files/delimited.py
        - analysis/inputs/files/frames.py
        - analysis/inputs/files/grid.py
        - analysis/inputs/files/packed.py
        - analysis/inputs/files/r_data.py
        - analysis/inputs/files/sources.py
        - analysis/inputs/files/stata.py
        - analysis/inputs/files/workbook.py
        - analysis/inputs/kinds/by_age.py
        - analysis/inputs/kinds/incidence.py
        - analysis/inputs/kinds/line_lists.py
        - analysis/inputs/kinds/prevalence.py
        - analysis/inputs/kinds/trivariate.py
        - analysis/inputs/kinds/years.py
        - analysis/inputs/layout/columns.py
        - analysis/inputs/layout/header.py
        - analysis/inputs/layout/margins.py
        - analysis/inputs/layout/opening.py
        - analysis/inputs/layout/request.py
        - analysis/inputs/layout/roles.py
        - analysis/inputs/layout/selection.py
        - analysis/inputs/layout/unread.py
        - analysis/inputs/limits.py
        - analysis/inputs/names.py
        - analysis/inputs/options.py
        - analysis/inputs/problems.py
        - analysis/inputs/records.py
        - analysis/inputs/surveys.py
        - analysis/inputs/table.py
        - analysis/inputs/tables.py
        - analysis/inputs/values.py
        - analysis/models/competing.py
        - analysis/models/observation.py
        - analysis/seeds.py
        - analysis/stages/drc/records.py
        - analysis/stages/drc/sample.py
        - analysis/stages/files.py
        - analysis/studies/drc/provinces/sampling.py
        - analysis/studies/drc/runs.py
      params:
        - drc.seed
        - drc.provinces
        - drc.settings
        - drc.flat_prior
      outs:
        - draws/drc/${key}
  drc_summarise:
    cmd: python -m analysis.stages.drc.summarise
    deps:
      - draws/drc
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/competing/fit.py
      - analysis/fits/competing/immunity.py
      - analysis/fits/competing/inference.py
      - analysis/fits/competing/likelihood.py
      - analysis/fits/competing/posterior.py
      - analysis/fits/competing/priors.py
      - analysis/fits/competing/remarks.py
      - analysis/fits/competing/settings.py
      - analysis/fits/competing/shear.py
      - analysis/fits/competing/simulate.py
      - analysis/fits/competing/streams.py
      - analysis/fits/posterior.py
      - analysis/fits/predictive.py
      - analysis/fits/ranking.py
      - analysis/fits/result.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/evidence.py
      - analysis/inference/mixture.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/savage_dickey.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/surveys.py
      - analysis/models/competing.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/drc/summarise.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/studies/drc/findings.py
      - analysis/studies/drc/monte_carlo.py
      - analysis/studies/drc/provinces/numbers.py
      - analysis/studies/drc/provinces/stand_in.py
      - analysis/studies/drc/provinces/tables.py
      - analysis/studies/drc/runs.py
      - analysis/studies/evidence.py
    params:
      - drc.provinces
      - drc.settings
      - drc.criteria
      - drc.stand_in
    outs:
      - results/drc:
          cache: false
  drc_figures:
    cmd: python -m analysis.stages.drc.draw
    deps:
      - results/drc
      - data/resolved/drc
      - data/resolved/boundaries
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/inputs/ages/doubts.py
      - analysis/inputs/ages/rules.py
      - analysis/inputs/ages/written.py
      - analysis/inputs/boundaries.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/dates.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/delimited.py
      - analysis/inputs/files/frames.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/files/packed.py
      - analysis/inputs/files/r_data.py
      - analysis/inputs/files/sources.py
      - analysis/inputs/files/stata.py
      - analysis/inputs/files/workbook.py
      - analysis/inputs/kinds/by_age.py
      - analysis/inputs/kinds/incidence.py
      - analysis/inputs/kinds/line_lists.py
      - analysis/inputs/kinds/prevalence.py
      - analysis/inputs/kinds/trivariate.py
      - analysis/inputs/kinds/years.py
      - analysis/inputs/layout/columns.py
      - analysis/inputs/layout/header.py
      - analysis/inputs/layout/margins.py
      - analysis/inputs/layout/opening.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/layout/unread.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/records.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/inputs/tables.py
      - analysis/inputs/values.py
      - analysis/plots/maps.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/drc/draw.py
      - analysis/stages/drc/records.py
      - analysis/stages/files.py
      - analysis/studies/drc/runs.py
      - analysis/studies/figures/drc/provinces.py
    params:
      - drc.names_on_map
    outs:
      - figures/drc:
          cache: false
  drc_draft:
    cmd: python -m analysis.stages.drc.draft
    deps:
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/competing/priors.py
      - analysis/inference/priors.py
      - analysis/models/competing.py
      - analysis/seeds.py
      - analysis/stages/drc/draft.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/studies/drc/draft.py
      - analysis/studies/evidence.py
    params:
      - drc.draft
    outs:
      - results/drc_draft:
          cache: false
  drc_simulation_fit:
    cmd: python -m analysis.stages.drc_simulation.fit
    deps:
      - analysis/antigens.py
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/competing/fit.py
      - analysis/fits/competing/immunity.py
      - analysis/fits/competing/inference.py
      - analysis/fits/competing/likelihood.py
      - analysis/fits/competing/posterior.py
      - analysis/fits/competing/priors.py
      - analysis/fits/competing/remarks.py
      - analysis/fits/competing/settings.py
      - analysis/fits/competing/shear.py
      - analysis/fits/competing/simulate.py
      - analysis/fits/competing/streams.py
      - analysis/fits/groups.py
      - analysis/fits/posterior.py
      - analysis/fits/predictive.py
      - analysis/fits/ranking.py
      - analysis/fits/result.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/evidence.py
      - analysis/inference/mixture.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/savage_dickey.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/cells/age_labels.py
      - analysis/inputs/cells/numbers.py
      - analysis/inputs/cells/results.py
      - analysis/inputs/files/decoding.py
      - analysis/inputs/files/grid.py
      - analysis/inputs/layout/request.py
      - analysis/inputs/layout/roles.py
      - analysis/inputs/layout/selection.py
      - analysis/inputs/limits.py
      - analysis/inputs/names.py
      - analysis/inputs/options.py
      - analysis/inputs/problems.py
      - analysis/inputs/surveys.py
      - analysis/inputs/table.py
      - analysis/models/competing.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/drc_simulation/fit.py
      - analysis/stages/files.py
      - analysis/studies/drc/simulation/epidemic.py
      - analysis/studies/drc/simulation/fits.py
      - analysis/studies/drc/simulation/msirv.py
    params:
      - drc_simulation
    outs:
      - draws/drc_simulation
  drc_simulation_summarise:
    cmd: python -m analysis.stages.drc_simulation.summarise
    deps:
      - draws/drc_simulation
      - analysis/arrays.py
      - analysis/errors.py
      - analysis/fits/competing/immunity.py
      - analysis/fits/competing/inference.py
      - analysis/fits/competing/likelihood.py
      - analysis/fits/competing/posterior.py
      - analysis/fits/competing/priors.py
      - analysis/fits/competing/remarks.py
      - analysis/fits/competing/settings.py
      - analysis/fits/competing/shear.py
      - analysis/fits/competing/streams.py
      - analysis/fits/posterior.py
      - analysis/fits/predictive.py
      - analysis/fits/ranking.py
      - analysis/fits/result.py
      - analysis/inference/diagnostics.py
      - analysis/inference/ensemble.py
      - analysis/inference/evidence.py
      - analysis/inference/mixture.py
      - analysis/inference/modes.py
      - analysis/inference/pilot.py
      - analysis/inference/priors.py
      - analysis/inference/sampling.py
      - analysis/inference/savage_dickey.py
      - analysis/inference/target.py
      - analysis/inference/tempering.py
      - analysis/inputs/surveys.py
      - analysis/models/competing.py
      - analysis/models/observation.py
      - analysis/seeds.py
      - analysis/stages/drc_simulation/summarise.py
      - analysis/stages/evidence.py
      - analysis/stages/files.py
      - analysis/studies/drc/simulation/summary.py
      - analysis/studies/evidence.py
    params:
      - drc_simulation
    outs:
      - results/drc_simulation:
          cache: false
  drc_simulation_figures:
    cmd: python -m analysis.stages.drc_simulation.draw
    deps:
      - results/drc_simulation
      - analysis/arrays.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/drc_simulation/draw.py
      - analysis/stages/files.py
      - analysis/studies/figures/drc/simulation.py
    params:
      - drc.draft.simulated_gammas
    outs:
      - figures/drc_simulation:
          cache: false
  calibration_competing:
    cmd: python -m analysis.stages.calibration.competing_summary
    deps:
      - calibration/competing
      - analysis/seeds.py
      - analysis/stages/calibration/competing_summary.py
      - analysis/stages/files.py
    outs:
      - results/calibration_competing: {cache: false}
  calibration_competing_figures:
    cmd: python -m analysis.stages.calibration.competing_draw
    deps:
      - results/calibration_competing
      - analysis/arrays.py
      - analysis/plots/calibration.py
      - analysis/plots/style.py
      - analysis/seeds.py
      - analysis/stages/calibration/competing_draw.py
      - analysis/stages/files.py
    outs:
      - figures/calibration_competing: {cache: false}
  data:
    cmd: python -m analysis.stages.data
    deps:
      - data/sources.yaml
      - data/synthetic/drc
      - data/synthetic/varicella
      - analysis/errors.py
      - analysis/inputs/downloads.py
      - analysis/seeds.py
      - analysis/stages/data.py
      - analysis/stages/files.py
    always_changed: true
    outs:
      - data/resolved/catalytic: {cache: false}
      - data/resolved/b19: {cache: false}
      - data/resolved/boundaries: {cache: false}
      - data/resolved/drc: {cache: false}
      - data/resolved/varicella: {cache: false}
      - data/resolved/varicella_incidence: {cache: false}
  ledger:
    cmd: python -m analysis.stages.ledger
    deps:
      - manuscript/claims.yaml
      - results/belgium
      - results/catalytic
      - results/poland_equations
      - results/poland_toy
      - results/poland_b19
      - results/poland_varicella
      - results/poland_incidence
      - results/drc
      - results/drc_draft
      - results/drc_simulation
      - analysis/seeds.py
      - analysis/stages/files.py
      - analysis/stages/ledger.py
      - analysis/studies/evidence.py
      - analysis/studies/ledger/claims.py
      - analysis/studies/ledger/tables.py
      - analysis/studies/ledger/verdicts.py
    outs:
      - results/claims.csv: {cache: false}
      - results/families.csv: {cache: false}
    metrics:
      - results/metrics.json: {cache: false}
  manuscript:
    cmd: python -m analysis.stages.manuscript
    deps:
      - manuscript/abstract.typ
      - manuscript/belgium
      - manuscript/catalytic
      - manuscript/data.typ
      - manuscript/discussion.typ
      - manuscript/drc
      - manuscript/findings.typ
      - manuscript/inference
      - manuscript/layout.typ
      - manuscript/lib.typ
      - manuscript/main.typ
      - manuscript/poland
      - manuscript/references.bib
      - manuscript/supplement.typ
      - results/claims.csv
      - results/families.csv
      - results/belgium
      - results/calibration_belgium
      - results/catalytic
      - results/poland_equations
      - results/poland_toy
      - results/poland_b19
      - results/poland_varicella
      - results/poland_incidence
      - results/drc
      - results/drc_draft
      - results/drc_simulation
      - results/calibration_competing
      - figures/belgium
      - figures/catalytic
      - figures/poland_b19
      - figures/poland_incidence
      - figures/poland_toy
      - figures/poland_varicella
      - figures/drc
      - figures/drc_simulation
      - figures/calibration_competing
      - analysis/stages/manuscript.py
    outs:
      - manuscript/manuscript.pdf: {cache: false}
  status:
    cmd: python -m analysis.stages.status
    deps:
      - manuscript/manuscript.pdf
      - results/metrics.json
      - analysis/seeds.py
      - analysis/stages/files.py
      - analysis/stages/status.py
    always_changed: true
