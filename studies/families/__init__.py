"""A range of sizes that shares parts: its members, their variants, and the covering model that chooses."""
