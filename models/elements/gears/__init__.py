"""Gear pairs of each kind, and the steps that all kinds share."""
