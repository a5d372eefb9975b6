"""``serofit history``: the force of infection by calendar year."""
