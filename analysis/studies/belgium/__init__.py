"""MMR coverage in Belgium from trivariate serology (Yokota 2013)."""
