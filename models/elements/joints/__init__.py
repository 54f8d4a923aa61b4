"""Joints between a shaft and a hub: keys and splines."""
