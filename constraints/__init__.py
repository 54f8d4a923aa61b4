"""Criteria as pure formulas. Each takes floats, arrays and model expressions alike."""
