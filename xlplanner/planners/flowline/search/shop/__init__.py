"""The search for the best sequence of lots: annealing, a bound and a proof."""
