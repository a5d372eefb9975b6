"""Figure layouts. They read summaries only, so that editing one refits nothing."""
