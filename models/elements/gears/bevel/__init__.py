"""Bevel pairs: the teeth, their rating and tolerances, the gears as parts, and the pinion's neck."""
