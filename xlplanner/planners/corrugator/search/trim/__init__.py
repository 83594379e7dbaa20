"""Combining orders side by side into runs that use the least paper."""
