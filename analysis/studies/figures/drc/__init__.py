"""Figures of the DR Congo study."""
