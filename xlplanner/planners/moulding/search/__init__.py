"""The compiled parts of the `auto` method: annealing, the exact solver and the lower bounds."""
