stages:
  catalytic_fit:
    cmd: python -m analysis.stages.catalytic.fit
    deps:
      - data/resolved/catalytic
    params:
      - catalytic
    outs:
      - draws/catalytic
  catalytic_summary:
    cmd: python -m analysis.stages.catalytic.summarise
    deps:
      - draws/catalytic
    outs:
      - results/catalytic: {cache: false, persist: true}
  catalytic_figures:
    cmd: python -m analysis.stages.catalytic.draw
    deps:
      - data/resolved/catalytic
      - results/catalytic
    outs:
      - figures/catalytic: {cache: false, persist: true}
  drc_stand_in:
    cmd: python -m analysis.stages.drc.stand_in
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
    params:
      - drc.names_on_map
    outs:
      - figures/drc:
          cache: false
  drc_draft:
    cmd: python -m analysis.stages.drc.draft
    params:
      - drc.draft
    outs:
      - results/drc_draft:
          cache: false
  drc_simulation_fit:
    cmd: python -m analysis.stages.drc_simulation.fit
    params:
      - drc_simulation
    outs:
      - draws/drc_simulation
  drc_simulation_summarise:
    cmd: python -m analysis.stages.drc_simulation.summarise
    deps:
      - draws/drc_simulation
    params:
      - drc_simulation
    outs:
      - results/drc_simulation:
          cache: false
  drc_simulation_figures:
    cmd: python -m analysis.stages.drc_simulation.draw
    deps:
      - results/drc_simulation
    outs:
      - figures/drc_simulation:
          cache: false
