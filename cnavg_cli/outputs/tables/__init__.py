"""The result tables, and the other files that people and their tools read."""
