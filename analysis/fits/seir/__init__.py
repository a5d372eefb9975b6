"""The transmission rate of an SEIR epidemic, from counts of cases over time."""
