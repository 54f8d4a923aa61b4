"""The machines, the elements that they share, and what both need: prices, parts and series of sizes."""
