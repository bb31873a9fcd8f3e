"""Accuracy on cases from other groups' simulators."""
