"""One page for each kind of result: front, explanation, audit, sweep, family and robustness."""
