"""Upkeep of the files in this repository that are generated."""
