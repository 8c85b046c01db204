"""What a plugin supplies, how it is found, and how it is checked."""
