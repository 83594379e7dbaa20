"""The default method's engines: annealing over the moments at which units move, and proofs."""
