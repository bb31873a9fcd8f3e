"""The default sampler against exact distributions, on backbones small enough to list."""
