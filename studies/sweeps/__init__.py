"""Many duties of one study: their cases, the workers that solve them, and the file that remembers them."""
