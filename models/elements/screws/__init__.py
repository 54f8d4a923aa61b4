"""Power screws, their bronze nuts, and the levers that turn them."""
