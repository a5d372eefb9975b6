"""DR Congo: the draft reproduced from the files that its authors publish."""
