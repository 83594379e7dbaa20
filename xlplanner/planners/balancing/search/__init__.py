"""What only the default method uses: its exact search, and what steers and follows it."""
