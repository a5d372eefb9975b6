"""Figure layouts of the paper, apart from the numbers, so that editing one refits nothing."""
