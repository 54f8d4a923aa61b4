"""A gear shaft's rolling bearings, and the covers of their bores."""
