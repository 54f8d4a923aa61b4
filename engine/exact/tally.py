"""What a search counts as it goes: its work, and the checks that ruled something out."""

from dataclasses import dataclass, field

# Work is counted, never timed. The weights make one unit about a millisecond on the benchmarks' machine.
PER_NODE = 0.013
PER_CROSSING = 0.6
PER_CELL = 2e-5
PER_EXACT_VALUE = 1e-6
PER_BOUNDED_VALUE = 6e-6
PER_CARRIED_VALUE = 9e-6


@dataclass
class Tally:
    """`culprits` holds the serial numbers of checks. A proof that no design passes needs no others."""

    work: float = 0.0
    culprits: set[int] = field(default_factory=set)
