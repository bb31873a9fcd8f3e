"""Segments and junctions to a balanced sequence graph. Private."""
