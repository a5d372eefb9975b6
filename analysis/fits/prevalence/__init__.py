"""Seroprevalence measured directly, with no model."""
