"""What the three results share: rows, as a pandas table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    import pandas as pd


class Tabular:
    """A result whose `rows` are dataclasses of the type `_row`."""

    _row: ClassVar[Any]
    rows: Sequence[Any]

    def to_rows(self) -> list[dict[str, Any]]:
        """A dictionary for each row."""
        return [asdict(row) for row in self.rows]

    def to_frame(self) -> pd.DataFrame:
        """The rows as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.to_rows(), columns=[column.name for column in fields(self._row)])
