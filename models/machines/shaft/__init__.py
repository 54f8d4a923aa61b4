"""A user's own stepped shaft on two bearings: its loads, steps, strength, stiffness and charts."""
