"""The tables of the three studies. A workbook needs only those of its own."""
