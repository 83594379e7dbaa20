"""From the rows of the products table to a problem."""
