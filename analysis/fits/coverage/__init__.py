"""MMR coverage, seroconversion and waning from joint measles, mumps and rubella results."""
