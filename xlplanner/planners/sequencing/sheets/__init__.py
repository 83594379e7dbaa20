"""An evaluated sequence as the pages of a report."""
