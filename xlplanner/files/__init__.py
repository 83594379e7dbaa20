"""Opening spreadsheet files, and adding result sheets to one without disturbing the rest."""
