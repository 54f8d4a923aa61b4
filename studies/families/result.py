"""What `family` returns: the best plan, and the cost at every part variety."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...engine.rating.design import Design, plain
from ...engine.result import Status, design_row, document
from .listing import COST, Item
from .members import Member

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Plan:
    """The cheapest family with at most `variety` distinct shared parts: a design for each member.

    `cost` is the yearly cost of making them and `total` adds the charge for each of `parts`; both are None
    without designs. No family of this variety can be made for less than `bound`.
    """

    variety: int
    status: Status
    designs: list[Design]
    parts: list[Item]
    cost: float | None
    total: float | None
    bound: float


@dataclass(frozen=True, repr=False)
class Family:
    """`best` has the least total within the cap `most`. `plans` holds one for each variety, from the least.

    `status` is that of `best`: `optimal` where no other family is proved to beat it.
    """

    members: list[Member]
    share: str
    charge: float
    most: int | None
    status: Status
    best: Plan | None
    plans: list[Plan]
    seconds: float
    message: str = ""
    interrupted: bool = False

    def to_rows(self) -> list[dict[str, Any]]:
        """A dictionary for each member of the best plan: its quantity, objectives and choices."""
        return [
            {"member": member.name, "quantity": member.quantity}
            | {"yearly cost": member.quantity * design.objective(COST)}
            | {k: v for k, v in design_row(design, [COST]).items() if k not in ("member", "quantity")}
            for member, design in zip(self.members, self.best.designs if self.best else [], strict=False)
        ]

    def to_frame(self) -> pd.DataFrame:
        """`to_rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.to_rows())

    def variety_rows(self) -> list[dict[str, Any]]:
        """A dictionary for each variety: cost against the number of distinct parts."""
        return [
            {"variety": plan.variety, "status": plan.status.value, "cost": plan.cost, "total": plan.total}
            | {"bound": plan.bound, "parts": plan.parts}
            for plan in self.plans
        ]

    def variety_frame(self) -> pd.DataFrame:
        """`variety_rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.variety_rows())

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. `designs` are those of the best plan, in the order of `members`."""
        best = self.best
        head = {
            "status": self.status.value,
            "share": self.share,
            "charge": self.charge,
            "most": self.most,
            "parts": best.parts if best else [],
            "cost": best and best.cost,
            "total": best and best.total,
            "seconds": self.seconds,
            "message": self.message,
            "members": [{"name": m.name, "quantity": m.quantity, "shared": m.shared} for m in self.members],
            "plans": [
                row | {"choices": [design.choices for design in plan.designs]}
                for row, plan in zip(self.variety_rows(), self.plans, strict=True)
            ],
        }
        return document(self.members[0].model, best.designs if best else [], **plain(head))

    def __repr__(self) -> str:
        found = f", {len(self.best.parts)} {self.share}" if self.best else ""
        return f"<Family of {len(self.members)}: {self.status}{found}>"
