"""The compiled loops, and the calculations and searches that the methods are made of."""
