"""The draft reproduced from the posterior chains and simulated surveys that its authors publish."""
