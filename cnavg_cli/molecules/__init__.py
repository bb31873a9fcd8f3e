"""Histories replayed on explicit molecules: the tumour's chromosomes and circles."""
