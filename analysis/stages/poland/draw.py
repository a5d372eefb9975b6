"""Draw the study's figures."""
