"""What only the paper needs: each study's claims, errata, tables, models and figures."""
