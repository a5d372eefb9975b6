- item: Figure 1
  label: drc-recovery
  stage: drc_authors_figures
  file: figures/drc_authors/recovery.pdf
  note: From the authors' chains and surveys, with our own fits in panel c
- item: Figure 2
  label: drc-seroprevalence
  stage: drc_authors_figures
  file: figures/drc_authors/seroprevalence.pdf
  note: From the authors' chains. It lacks the observed points, which are not public
- item: Figure 3
  label: drc-rates
  stage: drc_authors_figures
  file: figures/drc_authors/rates.pdf
  note: The same, with the factor shape / scale restored to each rate
- item: Figure 4
  label: drc-risk
  stage: drc_authors_figures
  file: figures/drc_authors/risk.pdf
  note: From the authors' chains, as plotted and corrected
- item: Table I
  label: drc-priors
  stage: drc_draft
  file: results/drc_draft/priors.csv
  note: In years, beside the priors of the authors' fits to the provinces
- item: Table of effective samples
  label: drc-chain-checks
  stage: drc_authors
  file: results/drc_authors/diagnostics.csv
  note: The draft refers to it and lacks it
- item: Model selection (section II B)
  label: drc-ratios
  stage: drc_authors
  file: results/drc_authors/bayes_factors.csv
  note: The draft names provinces and prints no Bayes factors
