"""The one way through, from cells to a checked plan, for the command line and the API alike."""
