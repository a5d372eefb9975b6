"""The claims ledger: published claims, their verdicts, and the totals."""
