"""The relaxed decision diagram: a small graph in which every design worth finding is a path.

A node stands for a cluster of partial designs, and an edge for one option taken from there, with a
lower bound on what it adds to each goal. Shortest paths to the end bound every completion, and an
option without an edge surely fails. Each refinement splits the nodes that are still hopeful.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .bounds import Directions, Sieve
from .clusters import merge
from .stage import Crossing, Floats, Rows, Stage, States, spans

# Keeps one layer's states within a few hundred megabytes.
_SHARE_EXPONENT = 0.5
_MOST_VALUES = 6_000_000


@dataclass(frozen=True)
class Layer:
    """The edges of one level, sorted by the node that they leave, of which there are `nodes`."""

    nodes: int
    sources: Rows
    options: Rows
    targets: Rows
    terms: Floats

    @cached_property
    def degrees(self) -> Rows:
        """How many edges leave each node."""
        return np.bincount(self.sources, minlength=self.nodes)

    @cached_property
    def starts(self) -> Rows:
        """The first edge of each node."""
        return np.cumsum(self.degrees) - self.degrees

    def edges_from(self, nodes: Rows) -> tuple[Rows, Rows]:
        """Every edge that leaves these nodes, with the position of its node among them."""
        return spans(self.starts[nodes], self.degrees[nodes])

    def take(self, edges: Rows) -> Layer:
        """The layer with these edges only."""
        return Layer(
            self.nodes,
            self.sources[edges],
            self.options[edges],
            self.targets[edges],
            self.terms.take(edges, axis=1),
        )


def _least_by_node(bounds: Floats, nodes: Rows, count: int) -> Floats:
    least = np.full((len(bounds), count), np.inf)
    for row, values in zip(least, bounds, strict=True):
        np.minimum.at(row, nodes, values)
    return least


class Diagram:
    """Layers without dead ends, and their bounds in the given directions.

    `ahead[k]` bounds the completions from each node of layer k, and `along[k]` those through each edge.
    """

    def __init__(self, layers: Sequence[Layer], directions: Directions) -> None:
        self.directions = directions
        self.layers: list[Layer] = []
        self.along: list[Floats] = []
        self.ahead = [directions.nothing()]
        for layer in reversed(layers):
            if self.layers:
                layer = layer.take(np.flatnonzero(self.layers[0].degrees[layer.targets]))
            along = directions.chain(
                directions.project(layer.terms), self.ahead[0].take(layer.targets, axis=1)
            )
            self.layers.insert(0, layer)
            self.along.insert(0, along)
            self.ahead.insert(0, _least_by_node(along, layer.sources, layer.nodes))

    @classmethod
    def unrefined(cls, stages: Sequence[Stage], directions: Directions) -> Diagram:
        """One node for each level, which knows nothing."""
        layers = []
        for stage in stages:
            node = np.zeros(stage.size, dtype=np.intp)
            layers.append(
                Layer(1, node, np.arange(stage.size), node, np.full((len(stage.terms), stage.size), -np.inf))
            )
        return cls(layers, directions)

    @property
    def edges(self) -> int:
        """How many edges it has."""
        return sum(len(layer.sources) for layer in self.layers)

    def rest(self) -> Diagram:
        """The diagram below its first layer."""
        rest = copy(self)
        rest.layers, rest.along, rest.ahead = self.layers[1:], self.along[1:], self.ahead[1:]
        return rest

    def pruned(self, sieve: Sieve, nodes: Rows, totals: Floats) -> Diagram:
        """The diagram without the edges that no hopeful path uses, from designs at `nodes` with `totals`."""
        directions, layers = self.directions, []
        behind = _least_by_node(directions.project(totals), nodes, self.layers[0].nodes)
        for layer, along, ahead in zip(self.layers, self.along, self.ahead[1:], strict=True):
            reached = np.flatnonzero(behind[directions.axes[0], layer.sources] < np.inf)
            layer = layer.take(reached[sieve.hopeful(behind, layer.sources[reached], along, reached)])
            layers.append(layer)
            arriving = directions.chain(behind.take(layer.sources, axis=1), directions.project(layer.terms))
            behind = _least_by_node(arriving, layer.targets, ahead.shape[1])
        return Diagram(layers, directions)

    def refined(
        self,
        stages: Sequence[tuple[Stage, Floats | None]],
        start: tuple[States, Rows, Floats],
        sieve: Sieve,
        budget: int,
        tick: Callable[[], None],
    ) -> tuple[Diagram, Rows]:
        """A tighter diagram, from splitting nodes until about `budget` edges leave each layer.

        `stages` come with the influence of their values. `start` holds the states, nodes and totals
        of the designs that enter the first layer; their new nodes are returned with the diagram.
        """
        directions = self.directions
        states, families, totals = start
        arriving = directions.project(totals)
        boxes_of, parts = [], []
        for level, ((stage, influence), old) in enumerate(zip(stages, self.layers, strict=True)):
            tick()
            # What one layer blurs stays blurred below it, so a layer with many options gets more edges.
            share = np.clip((old.degrees[families].mean() / 20) ** _SHARE_EXPONENT, 0.3, 8)
            room = min(int(budget * share), _MOST_VALUES // max(len(stage.incoming), len(stage.outgoing), 1))
            boxes, origins, states = merge(states, families, old.degrees, room, influence)
            behind = _least_by_node(arriving, boxes, len(origins))
            boxes_of.append(boxes)
            tick()
            sources, edges = old.edges_from(origins)
            kept = sieve.hopeful(behind, sources, self.along[level], edges)
            crossing = Crossing(stage, states, sources[kept], old.options[edges[kept]])
            terms = crossing.passing()
            edges = edges[kept[crossing.rows]]
            terms = np.maximum(terms, old.terms.take(edges, axis=1))
            arriving = directions.chain(behind.take(crossing.parents, axis=1), directions.project(terms))
            kept = sieve.hopeful(arriving, np.arange(len(edges)), self.ahead[level + 1], old.targets[edges])
            if not len(kept):
                return Diagram([layer.take(kept) for layer in self.layers], directions), start[1]
            crossing.keep(kept)
            states, families, arriving = (
                crossing.next_states(),
                old.targets[edges[kept]],
                arriving.take(kept, 1),
            )
            parts.append((len(origins), crossing.parents, crossing.options, terms.take(kept, axis=1)))
        layers = [
            Layer(nodes, sources, options, targets, terms)
            for (nodes, sources, options, terms), targets in zip(
                parts, [*boxes_of[1:], families], strict=True
            )
        ]
        return Diagram(layers, directions), boxes_of[0]
