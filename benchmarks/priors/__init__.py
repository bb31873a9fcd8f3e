"""Fits the priors to the junctions of real tumours."""
