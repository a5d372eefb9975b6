# The settings that the first release's params.yaml does not have. DVC stops when a key is missing,
# so they are kept apart, and an edited params.yaml of that release still runs the whole pipeline.
# Stages read the two files as one.

# Any whole number but 0 gives every sampler another seed, and leaves the simulated data alone.
reseed: 0

drc:
  settings:
    always_vaccine: false # true keeps the vaccine in the fit to serology alone, as the authors do
  criteria:
    share_of_peak: 0.1 # a hazard of vaccination at age five above this is not "negligible"

# The posterior chains that the DR Congo draft's authors publish.
drc_authors:
  burn_in: {figures: 501, bayes_factors: 1001, simulation: 1001} # rows left out, as they do

# Our fits to their four simulated surveys.
drc_refit:
  seed: 2019
  ess: 2000
  agreement_errors: 3 # two means agree within this many Monte Carlo errors of their difference
  poor_fit: 0.01 # the posterior predictive p-value under which a fit fails

belgium:
  # Estimates that Appendix 1 prints as exactly 0 or 1, where the thesis's optimiser appears stuck.
  stuck:
    saturated_2006_paired: ["seroconversion[rubella]", "exposure[mumps,1990]"]
    waning_free: ["annual_exposure[mumps,1994,2002]"]

# Algorithm 2 on all the B19 sera, for `make calibrate`. The paper's 250 draws and 500,000 steps would
# take days. Five draws leave the log-likelihood's estimate a standard deviation of about 1.3.
poland_calibration:
  draws: 5
  temperatures: 5
  iterations: 65000
  burn_in: 6500
  replicas: 2
  smooth_edges: true

# Simulation-based calibration of the other sampled fits, for `make calibrate`. `data_sets` are by the
# model that makes them, `ages` are the edges of the age groups, and `people` are tested in each age
# group and year. The 90% intervals of each `headline` quantity should cover as often as `acceptable`.
calibration_catalytic:
  seed: 1934
  data_sets: {constant: 70, piecewise: 70, linear: 70, quadratic: 70, farrington: 70, weibull: 70}
  ages: [1, 2, 3, 5, 7, 10, 15, 20, 30, 40]
  people: 60
  ranked_draws: 99
  headline: [foi_at_age_5, foi_at_age_25, mean_age_of_infection]
  acceptable: [0.85, 0.95]

calibration_age_time:
  seed: 2000
  data_sets: {cycle: 200, constant: 40}
  ages: [1, 2, 3, 5, 7, 11, 15]
  years: [2000, 2002, 2003]
  people: 40
  ranked_draws: 99
  headline: ["mean_foi[1-3]", "mean_foi[3-7]", "mean_foi[7-15]", cycle_years]
  acceptable: [0.85, 0.95]

calibration_history:
  seed: 2012
  data_sets: {constant: 40, change: 200, outbreak: 200, walk: 100} # a walk costs 50 of the others
  ages: [1, 5, 10, 15, 20, 25, 30, 40, 50]
  year: 2020
  people: 60
  ranked_draws: 99
  headline: [foi_latest, hazard_by_age_20, event_year]
  acceptable: [0.85, 0.95]

calibration_cohorts:
  seed: 2021
  data_sets: {single: 50, pooled: 50}
  places: {single: 1, pooled: 3} # which share the people
  ages: [1, 2, 5, 10, 15]
  years: [2020]
  people: 150
  routine: [0.8, 0.5] # coverage of the two doses
  campaign: {date: 2016.25, age_min: 0.75, age_max: 5, coverage: 0.9}
  plan: {date: 2021.25, age_min: 0.75, age_max: 5, coverage: 0.9}
  ranked_draws: 99
  headline: [susceptible_share, protected_per_100_doses, vaccine_effectiveness, waning]
  acceptable: [0.83, 0.97]
