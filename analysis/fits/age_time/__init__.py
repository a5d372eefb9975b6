"""The force of infection by age and calendar time, from surveys of several years."""
