"""Do the intervals cover as they claim? `make calibrate` runs the slow parts, outside DVC."""
