"""What solving methods share: limits, progress and cancel, status and bound, annealing, MILP."""
