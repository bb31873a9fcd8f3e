"""The default model of a tumour, and its sampler."""
