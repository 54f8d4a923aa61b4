"""What every page shares: the house style and templates, the wording, and the figures of a front."""
