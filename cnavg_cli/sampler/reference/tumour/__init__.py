"""The default sampler's model, written to be read. `density.py` is the place to begin."""
