"""Questions that take many searches: which checks conflict, which range ends, how to complete a design."""
