"""The methods other than `auto`."""
