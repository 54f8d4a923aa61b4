"""Why a model has no design: the checks that conflict, and the ends of ranges that may decide it."""
