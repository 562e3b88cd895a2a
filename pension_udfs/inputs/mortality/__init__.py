"""Mortality tables in their published layouts."""
