"""From the rows that were read to a problem, with the checks that span rows."""
