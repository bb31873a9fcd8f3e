"""Simulation-based calibration of the default sampler, on tumours drawn from its prior."""
