"""Why a study has no design and what would give it one, and the best design for each option."""
