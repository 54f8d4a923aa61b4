"""The exact search: branch and bound over whole arrays, guided by a relaxed decision diagram."""
