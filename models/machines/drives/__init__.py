"""The two-stage drives with their motors, and the helical output stage that they share."""
