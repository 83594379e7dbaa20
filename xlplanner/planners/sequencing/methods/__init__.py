"""The classic methods, which the `method` setting can name."""
