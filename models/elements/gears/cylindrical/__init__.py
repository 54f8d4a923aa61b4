"""Spur and helical pairs: the mesh, its rating, and the gears as parts."""
