"""The two screw jacks, and the welded stand that they share."""
