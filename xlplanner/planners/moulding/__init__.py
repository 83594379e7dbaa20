"""Orders on parallel injection lines with colour changeovers."""
