"""The paper's sampler: walkers that merge and split flows."""
