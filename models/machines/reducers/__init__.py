"""The single-stage reducers: spur, helical, bevel and worm."""
