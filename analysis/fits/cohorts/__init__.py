"""Immunity by birth cohort, from sera and the records of a vaccination programme."""
