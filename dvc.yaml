# A stage's deps are its data, then its script and its study's folder, then the library's folders.
# Only stages named *_figures depend on drawing code, so a plot edit refits nothing.
# tests/stages/test_pipeline.py checks that the deps cover each script's imports.
stages:
  # The small modules that most stages import. Those stages list their hashes, as one file.
  shared_code:
    cmd: python -m analysis.stages.shared_code
    deps: [
      analysis/stages/shared_code.py, analysis/studies/evidence.py, analysis/studies/monte_carlo.py,
      analysis/studies/outputs.py, analysis/studies/parallel.py, analysis/stages/__init__.py,
      analysis/stages/files.py, analysis/stages/imports.py, analysis/stages/outputs.py,
      analysis/antigens.py, analysis/arrays.py, analysis/errors.py, analysis/seeds.py,
      analysis/words.py,
    ]
    outs:
      - analysis/stages/shared_code.sha256: {cache: false}

  # Resolves each data set to the best origin at hand: downloaded, restricted or synthetic.
  data:
    cmd: python -m analysis.stages.data
    deps: [
      data/sources.yaml, data/synthetic/drc, data/synthetic/varicella,
      analysis/stages/data.py,
      analysis/inputs, analysis/stages/shared_code.sha256,
    ]
    always_changed: true
    outs:
      - data/resolved/catalytic: {cache: false}
      - data/resolved/b19: {cache: false}
      - data/resolved/boundaries: {cache: false}
      - data/resolved/drc_authors: {cache: false}
      - data/resolved/drc: {cache: false}
      - data/resolved/varicella: {cache: false}
      - data/resolved/varicella_incidence: {cache: false}

  # Measles in DR Congo
  drc_authors:
    cmd: python -m analysis.stages.drc_authors.summarise
    deps: [
      data/resolved/drc_authors,
      analysis/stages/drc_authors/summarise.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [drc.criteria, {params_extra.yaml: [drc.criteria, drc_authors]}]
    outs:
      - results/drc_authors: {cache: false, persist: true}

  drc_refit:
    cmd: python -m analysis.stages.drc_authors.refit
    deps: [
      data/resolved/drc_authors,
      analysis/stages/drc_authors/refit.py, analysis/studies/drc/authors,
      analysis/inference, analysis/models, analysis/stages/shared_code.sha256,
    ]
    params: [{params_extra.yaml: [reseed, drc_refit.seed, drc_refit.ess]}]
    outs:
      - draws/drc_refit

  drc_refit_summarise:
    cmd: python -m analysis.stages.drc_authors.compare
    deps: [
      data/resolved/drc_authors, draws/drc_refit,
      analysis/stages/drc_authors/compare.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [{params_extra.yaml: [reseed, drc_refit, drc_authors]}]
    outs:
      - results/drc_refit: {cache: false, persist: true}

  drc_authors_figures:
    cmd: python -m analysis.stages.drc_authors.draw
    deps: [
      results/drc_authors, results/drc_refit, data/resolved/drc_authors, data/resolved/boundaries,
      analysis/stages/drc_authors/draw.py, analysis/studies/drc/authors,
      analysis/studies/figures/drc,
      analysis/studies/figures/saving.py,
      analysis/inputs, analysis/plots, analysis/stages/shared_code.sha256,
    ]
    params: [drc.names_on_map]
    outs:
      - figures/drc_authors: {cache: false, persist: true}

  drc_stand_in:
    cmd: python -m analysis.stages.drc.stand_in
    deps: [
      analysis/stages/drc/stand_in.py, analysis/studies/drc/provinces,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [drc.stand_in]
    outs:
      - data/synthetic/drc

  drc_sample:
    foreach: ${drc.provinces}
    do:
      cmd: python -m analysis.stages.drc.sample ${key}
      deps: [
        data/resolved/drc,
        analysis/stages/drc/sample.py, analysis/studies/drc, analysis/stages/drc/records.py,
        analysis/fits, analysis/inference, analysis/inputs, analysis/models,
        analysis/stages/shared_code.sha256,
      ]
      params: [
        drc.seed, drc.provinces, drc.settings, drc.flat_prior,
        {params_extra.yaml: [reseed, drc.settings]},
      ]
      outs:
        - draws/drc/${key}

  drc_summarise:
    cmd: python -m analysis.stages.drc.summarise
    deps: [
      draws/drc,
      analysis/stages/drc/summarise.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [drc.provinces, drc.settings, drc.criteria, drc.stand_in, {params_extra.yaml: [drc]}]
    outs:
      - results/drc: {cache: false}

  drc_figures:
    cmd: python -m analysis.stages.drc.draw
    deps: [
      results/drc, data/resolved/drc, data/resolved/boundaries,
      analysis/stages/drc/draw.py, analysis/studies/drc, analysis/studies/figures/drc,
      analysis/stages/drc/records.py,
      analysis/studies/figures/saving.py,
      analysis/inputs, analysis/plots, analysis/stages/shared_code.sha256,
    ]
    params: [
      drc.names_on_map, drc.provinces, drc.settings, drc.flat_prior, drc.stand_in,
      {params_extra.yaml: [drc.settings]},
    ]
    outs:
      - figures/drc: {cache: false, persist: true}

  drc_draft:
    cmd: python -m analysis.stages.drc.draft
    deps: [
      analysis/stages/drc/draft.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/models, analysis/stages/shared_code.sha256,
    ]
    params: [drc.draft]
    outs:
      - results/drc_draft: {cache: false}

  drc_simulation_fit:
    cmd: python -m analysis.stages.drc_simulation.fit
    deps: [
      analysis/stages/drc_simulation/fit.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [drc_simulation, {params_extra.yaml: [reseed]}]
    outs:
      - draws/drc_simulation

  drc_simulation_summarise:
    cmd: python -m analysis.stages.drc_simulation.summarise
    deps: [
      draws/drc_simulation,
      analysis/stages/drc_simulation/summarise.py, analysis/studies/drc,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [drc_simulation]
    outs:
      - results/drc_simulation: {cache: false}

  drc_simulation_figures:
    cmd: python -m analysis.stages.drc_simulation.draw
    deps: [
      results/drc_simulation,
      analysis/stages/drc_simulation/draw.py, analysis/studies/figures/drc,
      analysis/studies/figures/saving.py, analysis/plots, analysis/stages/shared_code.sha256,
    ]
    params: [drc.draft.simulated_gammas]
    outs:
      - figures/drc_simulation: {cache: false}

  # MMR coverage in Belgium
  belgium_fit:
    cmd: python -m analysis.stages.belgium.fit
    deps: [
      data/raw/belgium,
      analysis/stages/belgium/fit.py, analysis/studies/belgium,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [belgium, {params_extra.yaml: [reseed, belgium]}]
    outs:
      - results/belgium: {cache: false}

  belgium_figures:
    cmd: python -m analysis.stages.belgium.draw
    deps: [
      results/belgium,
      analysis/stages/belgium/draw.py, analysis/studies/figures/belgium,
      analysis/studies/figures/saving.py, analysis/plots, analysis/stages/shared_code.sha256,
    ]
    params: [belgium_figures]
    outs:
      - figures/belgium: {cache: false}

  # Varicella and parvovirus B19 in Poland
  poland_stand_in:
    cmd: python -m analysis.stages.poland.stand_in
    deps: [
      analysis/stages/poland/stand_in.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland.seed, poland.stand_in]
    outs:
      - data/synthetic/varicella

  poland_equations:
    cmd: python -m analysis.stages.poland.equations
    deps: [
      analysis/stages/poland/equations.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland.stand_in, poland.toy]
    outs:
      - results/poland_equations: {cache: false}

  poland_toy:
    cmd: python -m analysis.stages.poland.toy
    deps: [
      analysis/stages/poland/toy.py, analysis/studies/poland,
      analysis/inference, analysis/models, analysis/stages/shared_code.sha256,
    ]
    params: [poland.seed, poland.toy, {params_extra.yaml: [reseed]}]
    outs:
      - draws/poland_toy

  poland_agreement:
    cmd: python -m analysis.stages.poland.agreement
    deps: [
      analysis/stages/poland/agreement.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland.seed, poland.agreement, {params_extra.yaml: [reseed]}]
    outs:
      - draws/poland_agreement

  poland_toy_summary:
    cmd: python -m analysis.stages.poland.toy_summary
    deps: [
      data/raw/poland/table1.csv, draws/poland_agreement, draws/poland_toy,
      analysis/stages/poland/toy_summary.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    outs:
      - results/poland_toy: {cache: false}

  poland_fit:
    foreach: [b19, varicella]
    do:
      cmd: python -m analysis.stages.poland.fit ${item}
      deps: [
        "data/resolved/${item}",
        analysis/stages/poland/fit.py, analysis/studies/poland,
        analysis/fits, analysis/inference, analysis/inputs, analysis/models,
        analysis/stages/shared_code.sha256,
      ]
      params: [poland.seed, poland.fit, {params_extra.yaml: [reseed]}]
      outs:
        - draws/poland_${item}

  poland_summary:
    cmd: python -m analysis.stages.poland.summarise
    deps: [
      draws/poland_b19, draws/poland_varicella,
      analysis/stages/poland/summarise.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland.stand_in]
    outs:
      - results/poland_b19: {cache: false, persist: true}
      - results/poland_varicella: {cache: false}

  poland_incidence:
    cmd: python -m analysis.stages.poland.incidence
    deps: [
      data/resolved/varicella_incidence,
      analysis/stages/poland/incidence.py, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland.incidence]
    outs:
      - results/poland_incidence: {cache: false}

  poland_figures:
    cmd: python -m analysis.stages.poland.draw
    deps: [
      data/resolved/b19, data/resolved/varicella, data/resolved/varicella_incidence,
      results/poland_b19, results/poland_toy, results/poland_varicella,
      analysis/stages/poland/draw.py, analysis/studies/figures/poland, analysis/studies/poland,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models, analysis/plots,
      analysis/studies/figures/saving.py, analysis/stages/shared_code.sha256,
    ]
    outs:
      - figures/poland_b19: {cache: false, persist: true}
      - figures/poland_incidence: {cache: false}
      - figures/poland_toy: {cache: false}
      - figures/poland_varicella: {cache: false}

  # Catalytic and SEIR fits
  catalytic_fit:
    cmd: python -m analysis.stages.catalytic.fit
    deps: [
      data/resolved/catalytic,
      analysis/stages/catalytic/fit.py, analysis/studies/catalytic,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [catalytic]
    outs:
      - draws/catalytic

  catalytic_summary:
    cmd: python -m analysis.stages.catalytic.summarise
    deps: [
      draws/catalytic,
      analysis/stages/catalytic/summarise.py, analysis/studies/catalytic,
      analysis/stages/shared_code.sha256,
    ]
    outs:
      - results/catalytic: {cache: false, persist: true}

  catalytic_figures:
    cmd: python -m analysis.stages.catalytic.draw
    deps: [
      data/resolved/catalytic, results/catalytic,
      analysis/stages/catalytic/draw.py, analysis/studies/catalytic,
      analysis/studies/figures/catalytic.py,
      analysis/studies/figures/saving.py,
      analysis/inputs, analysis/plots, analysis/stages/shared_code.sha256,
    ]
    outs:
      - figures/catalytic: {cache: false, persist: true}

  # Summaries of the committed calibrations, which only `make calibrate` reruns
  calibration_belgium:
    cmd: python -m analysis.stages.calibration.belgium_summary
    deps: [
      calibration/belgium,
      analysis/stages/calibration/belgium_summary.py, analysis/studies/belgium,
      analysis/stages/calibration/belgium.py, analysis/stages/calibration/provenance.py,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [belgium_calibration.fits]
    outs:
      - results/calibration_belgium: {cache: false}

  calibration_poland:
    cmd: python -m analysis.stages.calibration.poland_summary
    deps: [
      calibration/poland,
      analysis/stages/calibration/poland_summary.py, analysis/studies/poland,
      analysis/stages/calibration/poland.py, analysis/stages/calibration/provenance.py,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params: [poland, {params_extra.yaml: [poland_calibration]}]
    outs:
      - results/calibration_poland: {cache: false}

  calibration_competing:
    cmd: python -m analysis.stages.calibration.competing_summary
    deps: [
      calibration/competing,
      analysis/stages/calibration/competing_summary.py, analysis/studies/calibration,
      analysis/stages/calibration/competing.py, analysis/stages/calibration/provenance.py,
      analysis/stages/calibration/running.py,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    outs:
      - results/calibration_competing: {cache: false}

  calibration_commands:
    cmd: python -m analysis.stages.calibration.commands_summary
    deps: [
      calibration,
      analysis/stages/calibration/commands_summary.py, analysis/studies/calibration,
      analysis/stages/calibration/catalytic.py, analysis/stages/calibration/age_time.py,
      analysis/stages/calibration/history.py, analysis/stages/calibration/cohorts.py,
      analysis/stages/calibration/running.py, analysis/stages/calibration/provenance.py,
      analysis/fits, analysis/inference, analysis/inputs, analysis/models,
      analysis/stages/shared_code.sha256,
    ]
    params:
      - params_extra.yaml:
          [calibration_catalytic, calibration_age_time, calibration_history, calibration_cohorts]
    outs:
      - results/calibration_commands: {cache: false}

  calibration_competing_figures:
    cmd: python -m analysis.stages.calibration.competing_draw
    deps: [
      results/calibration_competing,
      analysis/stages/calibration/competing_draw.py, analysis/studies/figures/calibration.py,
      analysis/plots, analysis/stages/shared_code.sha256,
    ]
    outs:
      - figures/calibration_competing: {cache: false}

  # The verdicts, the paper, and what this run could not recompute
  ledger:
    cmd: python -m analysis.stages.ledger
    deps: [
      manuscript/claims.yaml, results/belgium, results/catalytic, results/poland_equations,
      results/poland_toy, results/poland_b19, results/poland_varicella, results/poland_incidence,
      results/drc_authors, results/drc_refit, results/drc, results/drc_draft,
      results/drc_simulation,
      analysis/stages/ledger.py, analysis/studies/ledger, analysis/stages/shared_code.sha256,
    ]
    outs:
      - results/claims.csv: {cache: false}
      - results/families.csv: {cache: false}
    metrics:
      - results/metrics.json: {cache: false}

  manuscript:
    cmd: python -m analysis.stages.manuscript
    deps: [
      results, figures, manuscript/abstract.typ, manuscript/belgium, manuscript/catalytic,
      manuscript/discussion.typ, manuscript/drc, manuscript/inference, manuscript/layout.typ,
      manuscript/lib.typ, manuscript/main.typ, manuscript/methods.typ, manuscript/poland,
      manuscript/references.bib, manuscript/supplement.typ,
      analysis/stages/manuscript.py,
    ]
    outs:
      - manuscript/manuscript.pdf: {cache: false}

  status:
    cmd: python -m analysis.stages.status
    deps: [
      manuscript/manuscript.pdf, results/metrics.json,
      analysis/stages/status.py, analysis/stages/shared_code.sha256,
    ]
    always_changed: true
