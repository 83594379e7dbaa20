"""The parts of the default method. Only `genetic` and `orders` are compiled."""
