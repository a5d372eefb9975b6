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
