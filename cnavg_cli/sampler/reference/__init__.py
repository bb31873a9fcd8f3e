"""Slow, plain versions of what the kernels do. Only tests and benchmarks use them, as a check."""
