"""Worm gears: the mesh, its losses, heat, rating and tolerances, and worm and wheel as parts."""
