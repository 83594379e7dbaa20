"""From the rows of a workbook to a problem, with all that is wrong between its tables."""
