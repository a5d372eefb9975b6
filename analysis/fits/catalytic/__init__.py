"""The force of infection by age, from one serological survey."""
