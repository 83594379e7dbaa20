"""What a result holds (figures, tables, charts), and its one renderer."""
