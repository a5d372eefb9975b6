"""Pure array maths, one model a file. No I/O, no pandas, no sampler."""
