"""Finding declared tables in a grid of cells and reading typed values, each with its address."""
