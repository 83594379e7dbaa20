"""What a line delivers, and the searches for a better one."""
