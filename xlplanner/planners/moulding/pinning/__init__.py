"""Pinned and frozen jobs: their names, their order on a line, and when they cannot hold."""
