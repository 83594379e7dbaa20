"""The default method's parts: annealing, branch and bound, the size of the crew, and proofs."""
