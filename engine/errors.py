"""The errors that users see, and the wording that they share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the file, the key and the remedy."""


class ModelError(InputError):
    """A mistake in the code of a model. The message says what to write instead."""


def nearest(name: str, known: Iterable[str], most: int = 12) -> str:
    """A sentence that offers the known name closest to `name`, or else lists some."""
    names = list(known)
    by_lower = {candidate.lower(): candidate for candidate in names}
    close = get_close_matches(name.lower(), by_lower, n=1, cutoff=0.6)
    close = close or [candidate for candidate in by_lower if name.lower() in candidate][:1]
    if close:
        return f"Did you mean '{by_lower[close[0]]}'?"
    if not names:
        return "There are none here; remove it."
    return f"Use one of: {', '.join(names[:most])}{', …' if len(names) > most else '.'}"


def respelt(name: str, known: Iterable[str]) -> str:
    """The known name that `name` is, apart from letter case, spaces, hyphens and underscores; else `name`."""
    names = list(known)
    if name in names:
        return name
    spellings = {re.sub(r"[\s_-]+", "", candidate).casefold(): candidate for candidate in names}
    return spellings.get(re.sub(r"[\s_-]+", "", name).casefold(), name)
