"""Optimisers, samplers, evidence and diagnostics. Knows no epidemiology."""
