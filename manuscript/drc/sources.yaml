- item: Figure 1
  stage: drc_simulation_figures
  file: figures/drc_simulation/recovery.pdf
  note: From our own simulator. Panel b leaves out serology, as the draft's text says
- item: Figure 2
  stage: drc_figures
  file: figures/drc/seroprevalence.pdf
  note: Dashed lines are a 95% interval, where the draft has the full range
- item: Figure 3
  stage: drc_figures
  file: figures/drc/rates.pdf
  note: Its three panels are stacked
- item: Figure 4
  stage: drc_figures
  file: figures/drc/risk.pdf
  note: With the factor shape / scale; risk_without_factor.pdf leaves it out
- item: Table I
  stage: drc_draft
  file: results/drc_draft/priors.csv
  note: In years, beside the priors of the authors' code
- item: Table of effective samples
  stage: drc_summarise
  file: results/drc/diagnostics.csv
  note: The draft refers to it and lacks it
- item: Model selection (section II B)
  stage: drc_summarise
  file: results/drc/bayes_factors.csv
  note: The draft names provinces and prints no Bayes factors
