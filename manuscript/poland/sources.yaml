- item: Figure 1, toy posteriors
  stage: poland_figures
  file: figures/poland_toy/posteriors.pdf
  note: Panel a, on our own sample
  label: poland-toy
- item: Table 1, convergence of cohorts
  stage: poland_toy_summary
  file: results/poland_toy/table1.csv
  note: Over many samples, beside the printed values
  label: poland-table1
- item: Figure 2, registered incidence
  stage: poland_figures
  file: figures/poland_incidence
  note: Drawn only when the series is supplied
  label: poland-incidence
- item: Figure 3, traces and autocorrelations
  stage: poland_figures
  file: figures/poland_varicella/chains.pdf
  note: The same file under poland_b19 is for B19
  label: [poland_varicella-chains, poland_b19-chains]
- item: Figure 4, marginal posteriors
  stage: poland_figures
  file: figures/poland_varicella/posteriors.pdf
  note: With priors. Also for B19
  label: [poland_varicella-posteriors, poland_b19-posteriors]
- item: Figure 5, prediction for 2004
  stage: poland_figures
  file: figures/poland_varicella/prediction.pdf
  note: Also for B19
  label: [poland_varicella-prediction, poland_b19-prediction]
- item: Equation 18 and the formulas of section 4
  stage: poland_equations
  file: results/poland_equations/numbers.json
  note: Against numerical integration
  label: poland-errors
