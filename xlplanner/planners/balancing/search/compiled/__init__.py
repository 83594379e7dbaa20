"""The compiled loops of the default method."""
