"""The result sheets."""
