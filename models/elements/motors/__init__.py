"""The motors of drives."""
