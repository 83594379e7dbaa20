"""From the rows of a workbook to a problem."""
