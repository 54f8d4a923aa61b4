"""The audit of a stated design: its printed values, its standing, and the changes that would help."""
