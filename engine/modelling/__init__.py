"""What a model is written with: expressions, inputs, choices, tables, checks, and `Model` itself."""
