"""The tables of a vaccination programme: routine coverage, campaigns, plans and yearly cases."""
