"""An evaluated plan as a report."""
