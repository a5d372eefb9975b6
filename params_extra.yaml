# The settings that the first release's params.yaml does not have. DVC stops when a key is missing,
# so they are kept apart, and an edited params.yaml of that release still runs the whole pipeline.
# Stages read the two files as one.

# Any whole number but 0 gives every sampler another seed, and leaves the simulated data alone.
reseed: 0
