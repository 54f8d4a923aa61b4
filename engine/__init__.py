"""Expressions, models, evaluation and the searches. Nothing here knows a machine."""
