"""The methods other than the default: the published model."""
