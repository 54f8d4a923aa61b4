"""One design as numbers: the evaluator, and the rated `Design` that every report reads."""
