"""How a design stands up to what its study does not state: more duty, scatter, and other prices."""
