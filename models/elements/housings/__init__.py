"""The housings of gear units, with their oil and the heat that they shed."""
