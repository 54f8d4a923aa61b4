"""Refining the diagram: splitting its nodes, and bounding their edges again on the narrower boxes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .bounds import Sieve
from .clusters import merge
from .descent import Block
from .diagram import Diagram, Layer, least_by_node
from .stage import Crossing, Stage
from .states import Floats, Rows, Shared, States, Successors

# Keeps one layer's states within a few hundred megabytes.
_MOST_VALUES = 6_000_000
_USUAL_DEGREE = 20
_SHARE_EXPONENT = 0.3
_WIDE_DEGREE = 100
_PROBES = 3_000
# What an edge that fails at once costs, against one that is bounded and clustered.
_COST_OF_FAILING = 0.06
# The further a cluster's bound lies below the others', the more it must be narrowed to be ruled out.
_FOCUS = 5


@dataclass(frozen=True)
class _Arrivals:
    """The edges that enter a layer: their states, their nodes in the old diagram, and the bounds so far."""

    states: Successors
    families: Rows
    behind: Floats


def refined(
    diagram: Diagram,
    block: Block,
    stages: Sequence[tuple[Stage, Floats | None]],
    sieve: Sieve,
    budget: int,
    tick: Callable[[], None],
) -> tuple[Diagram, Rows]:
    """A tighter diagram below `block` with about `budget` edges a layer, and the block's nodes in it.

    `stages` are those of the diagram's layers, each with the influence of its values.
    """
    directions = diagram.directions
    arrivals = _Arrivals(block.states, block.nodes, directions.project(block.totals))
    boxes_of, parts, below = [], [], diagram
    for at, (stage, influence) in enumerate(stages, 1):
        tick()
        boxes, origins, states = _split(arrivals, below, stage, influence, budget)
        behind = least_by_node(arrivals.behind, boxes, len(origins))
        boxes_of.append(boxes)
        inherited, found = stage.inherited(states), []
        for sources, edges, _ in below.layers[0].blocks(origins):
            tick()
            found.append(_bound(stage, states, inherited, behind, sources, edges, below, sieve))
        sources, options, terms, families, reached = (
            np.hstack(c) for c in zip(*(f[1:] for f in found), strict=True)
        )
        arrivals, below = _Arrivals(Successors.joined([f[0] for f in found]), families, reached), below.rest()
        if at < len(stages):
            kept = stages[at][0].foreseen(arrivals.states, below.options_at, fresh=True)
            if len(kept) < len(sources):
                sources, options, terms = sources[kept], options[kept], terms.take(kept, axis=1)
                arrivals = _Arrivals(arrivals.states.take(kept), families[kept], reached.take(kept, axis=1))
        if not len(sources):
            return Diagram([layer.take(sources) for layer in diagram.layers], directions), block.nodes
        parts.append((len(origins), sources, options, terms))
    targets = [*boxes_of[1:], arrivals.families]
    layers = [Layer(*part[:3], to, part[3]) for part, to in zip(parts, targets, strict=True)]
    return Diagram(layers, directions), boxes_of[0]


def _split(
    arrivals: _Arrivals, old: Diagram, stage: Stage, influence: Floats | None, budget: int
) -> tuple[Rows, Rows, States]:
    """Cluster the arrivals into as many boxes as the layer can afford."""
    layer, families = old.layers[0], arrivals.families
    degree = layer.degrees[families].mean()
    cost = _COST_OF_FAILING + _passing_share(arrivals, layer, stage) if degree > _WIDE_DEGREE else 1.0
    # What one layer blurs stays blurred below it, so a layer with many options gets more edges.
    share = np.clip((degree * cost / _USUAL_DEGREE) ** _SHARE_EXPONENT, 0.3, 8)
    room = min(budget * share, _MOST_VALUES / max(len(stage.incoming), len(stage.outgoing), 1)) / cost
    bounds = old.directions.chain(arrivals.behind, old.ahead[0].take(families, axis=1))
    promise = old.directions.promise(bounds)
    urgency = (1.05 - promise / max(promise.max(), 1e-9)) ** _FOCUS
    return merge(arrivals.states, families, layer.degrees, int(room), influence, urgency)


def _passing_share(arrivals: _Arrivals, layer: Layer, stage: Stage) -> float:
    """The share of a node's edges that single arrivals pass. A join on a few sizes passes very few."""
    picked = np.linspace(0, len(arrivals.families) - 1, _PROBES).astype(np.intp)
    nodes, scattered = arrivals.families[picked], np.arange(_PROBES) * (np.sqrt(5) - 1) / 2 % 1
    edges = layer.starts[nodes] + (scattered * layer.degrees[nodes]).astype(np.intp)
    crossing = Crossing(stage, arrivals.states.in_full(picked), np.arange(_PROBES), layer.options[edges])
    return int(crossing.passing().shape[1]) / _PROBES


def _bound(
    stage: Stage,
    states: States,
    inherited: Shared,
    behind: Floats,
    sources: Rows,
    edges: Rows,
    old: Diagram,
    sieve: Sieve,
) -> tuple[Successors, Rows, Rows, Floats, Rows, Floats]:
    """The hopeful ones of these edges: state, source, option, terms, old target and bounds."""
    layer, directions = old.layers[0], old.directions
    kept = sieve.hopeful(behind, sources, old.along[0], edges)
    crossing = Crossing(stage, states, sources[kept], layer.options[edges[kept]])
    terms = crossing.passing()
    edges = edges[kept[crossing.rows]]
    terms = np.maximum(terms, layer.terms.take(edges, axis=1))
    reached = directions.chain(behind.take(crossing.parents, axis=1), directions.project(terms))
    kept = sieve.hopeful(reached, np.arange(len(edges)), old.ahead[1], layer.targets[edges])
    crossing.keep(kept)
    taken = crossing.parents, crossing.options, terms.take(kept, axis=1)
    return crossing.successors(inherited), *taken, layer.targets[edges[kept]], reached.take(kept, axis=1)
