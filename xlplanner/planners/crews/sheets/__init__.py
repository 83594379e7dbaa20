"""A plan as pages of tables and charts."""
