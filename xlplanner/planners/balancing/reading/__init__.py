"""From rows to a problem."""
