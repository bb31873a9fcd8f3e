"""`parsimony` against its exact distribution, on graphs small enough to list every history."""
