"""The Belgian study: MMR coverage from trivariate serology (Yokota 2013)."""
