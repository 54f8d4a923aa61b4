"""The search with Optuna. It proves nothing, and calls a slow function only for the designs that it tries."""
