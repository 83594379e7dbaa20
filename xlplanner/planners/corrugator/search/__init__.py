"""The steps of `auto`, and the compiled loops."""
