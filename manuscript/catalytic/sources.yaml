- item: Questions 1, 2 and 6, constant-rate plots
  stage: catalytic_figures
  file: figures/catalytic/questions.pdf
  note: Panels a and b
  label: catalytic-questions
- item: Question 9, maternal-immunity plots
  stage: catalytic_figures
  file: figures/catalytic/questions.pdf
  note: Panels c and d
  label: catalytic-questions
- item: Question 10, plots of -ln(susceptible share)
  stage: catalytic_figures
  file: figures/catalytic/questions.pdf
  note: Panels e and f
  label: catalytic-questions
- item: Question 11, two-group plots
  stage: catalytic_figures
  file: figures/catalytic/questions.pdf
  note: Panels g and h
  label: catalytic-questions
- item: Question 12, SEIR plot
  stage: catalytic_figures
  file: figures/catalytic/seir.pdf
  note: The source does not print its first guess
  label: catalytic-seir
- item: Questions 1 to 13, numbers
  stage: catalytic_summary
  file: results/catalytic/numbers.json
  note: With likelihood fits beside them
  label: catalytic-fits
- item: Hepatitis A and rubella fits of serosv
  stage: catalytic_summary
  file: results/catalytic/estimates.csv
  note: Coefficients of the hazard; serosv prints those of its integral
  label: catalytic-hazards
