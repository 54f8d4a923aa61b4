"""What is plain about a node's values before any search: its sign, and its span over one choice."""

from ..modelling.compute import Values
from ..modelling.expr import Expr, ancestors

_KEEP_THE_SIGN = {"add", "multiply", "minimum", "where", "ceil", "floor", "rint", "cbrt"}
_NEVER_NEGATIVE = {
    "square",
    "absolute",
    "sqrt",
    "hypot",
    "exp",
    "less",
    "less_equal",
    "greater",
    "greater_equal",
}


class Ranges:
    """Answers from `values`, which holds each choice's columns over all its options."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._signs: dict[int, bool] = {}

    def span(self, node: Expr) -> tuple[float, float]:
        """The least and greatest value of a node that reads one choice; NaN if any is undefined."""
        return float(self._values[node].min()), float(self._values[node].max())

    def nonnegative(self, root: Expr) -> bool:
        """Whether a node is plainly never negative."""
        signs = self._signs
        for node in ancestors([root], signs):
            args = [signs[arg.serial] for arg in node.args]
            if node.reads.bit_count() <= 1:
                signs[node.serial] = not (self._values[node] < 0).any()
            elif node.op == "maximum":
                signs[node.serial] = any(args)
            elif node.op == "divide":
                signs[node.serial] = args[0] and not node.args[1].reads and node.args[1].data > 0
            elif node.op in _KEEP_THE_SIGN:
                signs[node.serial] = all(args[1:] if node.op == "where" else args)
            else:
                signs[node.serial] = node.op in _NEVER_NEGATIVE or (
                    node.op == "round_up" and node.data[0] >= 0
                )
        return signs[root.serial]
