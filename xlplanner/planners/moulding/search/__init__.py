"""The parts of the `auto` method: its start, annealing, the lower bounds and the proofs."""
