"""Grouping states: equal ones exactly, and similar ones into boxes. Any grouping into boxes is sound."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from .stage import Floats, Rows, States

_FEATURES = 12
_SAMPLE = 400
_ROUNDS = 24
_VALUES_AT_ONCE = 100_000


@cache
def _multipliers(count: int) -> Floats:
    return np.random.default_rng(count).uniform(1, 2, count)


def _fingerprints(values: Floats) -> Floats:
    """A weighted sum of each column: the same for equal columns, and seldom for others."""
    sizes = np.abs(values[:, :: max(1, values.shape[1] // 8)]).max(axis=1, initial=0)
    weights = _multipliers(len(values)) / np.where((sizes > 1e-100) & (sizes < np.inf), sizes, 1)
    prints: Floats = np.einsum("v,vn->n", weights, values)
    odd = np.flatnonzero(~np.isfinite(prints))
    if len(odd):
        part = values.take(odd, axis=1)
        part[~np.isfinite(part)] = np.pi
        prints[odd] = np.einsum("v,vn->n", weights, part)
    return prints


def first_equal(states: States, families: Rows | None = None) -> Rows:
    """For each column, an earlier one that is equal to it bit for bit and of the same family, or itself."""
    tables = [states.lo] if states.hi is None else [states.lo, states.hi]
    prints = _fingerprints(states.lo) + (0 if families is None else families * np.e)
    if states.hi is not None:
        prints += np.pi * _fingerprints(states.hi)
    ordered = np.sort(prints)
    if (ordered[1:] != ordered[:-1]).all():
        return np.arange(len(prints))
    _, firsts, inverse = np.unique(prints, return_index=True, return_inverse=True)
    found: Rows = firsts[inverse]
    repeats = np.flatnonzero(found != np.arange(len(found)))
    # A fingerprint only suggests equality.
    differ = (
        np.zeros(len(repeats), dtype=bool)
        if families is None
        else families[repeats] != families[found[repeats]]
    )
    step = max(1, _VALUES_AT_ONCE // max(1, len(repeats)))
    originals = found[repeats]
    for table in tables:
        for row in range(0, len(table), step):
            bits = table[row : row + step].view(np.uint64)
            differ |= (bits.take(repeats, axis=1) != bits.take(originals, axis=1)).any(axis=0)
    found[repeats[differ]] = repeats[differ]
    return found


def _features(states: States, columns: Rows, heads: Rows, influence: Floats | None) -> Any:
    """The few values that differ most, and most independently, within families; each on a relative scale."""

    def middle(rows: Any, picked: Rows) -> Any:
        lo = states.lo[rows].take(picked, axis=-1)
        return lo if states.hi is None else (lo + states.hi[rows].take(picked, axis=-1)) / 2

    def squashed(values: Floats, size: Floats) -> Any:
        found = (values / (np.abs(values) + size)).astype(np.float32)
        found[np.isnan(found)] = -1
        return found

    sample = np.unique(np.linspace(0, len(columns) - 1, _SAMPLE).astype(np.intp))
    values = middle(slice(None), columns[sample])
    size = np.abs(np.where(np.isfinite(values), values, 0)).mean(axis=1, keepdims=True) + 1e-300
    weights = np.ones((len(size), 1), dtype=np.float32)
    if influence is not None:
        weights[:, 0] = influence
    residual = weights * (
        squashed(values, size) - squashed(middle(slice(None), columns[heads[sample]]), size)
    )
    picked: list[int] = []
    lengths = first_lengths = np.einsum("vn,vn->v", residual, residual)
    while len(picked) < _FEATURES and lengths.max() > 1e-4 * first_lengths.max():
        picked.append(row := int(lengths.argmax()))
        along = np.einsum("vn,n->v", residual, residual[row]) / lengths[row]
        residual = residual - along[:, None] * residual[row]
        lengths = np.einsum("vn,vn->v", residual, residual)
    picked = picked or [0]
    return np.vstack([weights[row] * squashed(middle(row, columns), size[row]) for row in picked])


def _bisect(features: Any, urgency: Floats, first: Any, weights: Rows, budget: int) -> tuple[Rows, Any]:
    """Halve clusters, the widest and fullest first, while their weights sum to at most `budget`.

    Columns start sorted by cluster, with `first` true at each cluster's start. Returns the same of the end.
    """
    order = np.arange(features.shape[1])
    for _ in range(_ROUNDS):
        starts = np.flatnonzero(first)
        lo, hi = np.minimum.reduceat(features, starts, axis=1), np.maximum.reduceat(features, starts, axis=1)
        widest, clusters = (hi - lo).argmax(axis=0), np.arange(len(starts))
        lo, hi = lo[widest, clusters], hi[widest, clusters]
        need = (hi - lo) * np.sqrt(np.add.reduceat(urgency[order], starts))
        ranked = np.argsort(-need, kind="stable")[: np.count_nonzero(need > need.max() / 8)]
        costs = weights[order[starts]]
        halved = ranked[np.cumsum(costs[ranked]) <= budget - costs.sum()]
        if not len(halved):
            break
        cuts = np.full(len(starts), np.inf, dtype=np.float32)
        cuts[halved] = (lo[halved] + hi[halved]) / 2
        cluster = np.cumsum(first) - 1
        keys = 2 * cluster + (features[widest[cluster], np.arange(len(order))] > cuts[cluster])
        moved = np.argsort(keys, kind="stable")
        order, features, first = order[moved], features.take(moved, axis=1), _starts_of(keys[moved])
        if len(halved) < len(ranked):
            break
    return order, first


def _starts_of(sorted_keys: Rows) -> Any:
    return np.append(True, sorted_keys[1:] != sorted_keys[:-1])


def merge(
    states: States, families: Rows, weights: Rows, budget: int, influence: Floats | None, urgency: Floats
) -> tuple[Rows, Rows, States]:
    """Cover the states with boxes, none of which spans two families.

    A box costs its family's weight; all cost at most `budget`, unless one box for each family costs
    more. `influence` weighs the values and `urgency` the states.
    Returns each state's box, each box's family, and the boxes.
    """
    equal = first_equal(states, families)
    distinct = np.flatnonzero(equal == np.arange(len(equal)))
    distinct = distinct[np.argsort(families[distinct], kind="stable")]
    costs = weights[families[distinct]]
    box_of = np.empty(len(equal), dtype=np.intp)
    if costs.sum() <= budget or not len(states.lo):
        box_of[distinct] = np.arange(len(distinct))
        return box_of[equal], families[distinct], states.take(distinct)
    first = _starts_of(families[distinct])
    heads = np.flatnonzero(first)[np.cumsum(first) - 1]
    features = _features(states, distinct, heads, influence)
    order, first = _bisect(features, urgency[distinct], first, costs, budget)
    distinct, starts = distinct[order], np.flatnonzero(first)
    box_of[distinct] = np.cumsum(first) - 1
    return box_of[equal], families[distinct[starts]], _hulls(states, distinct, starts)


def _hulls(states: States, columns: Rows, starts: Rows) -> States:
    """The box around each run of columns. Values go a few at a time, to stay in the cache."""
    lo, hi = np.empty((2, len(states.lo), len(starts)))
    step, strict = max(1, _VALUES_AT_ONCE // len(columns)), states.strict
    cuts = [*range(0, strict, step), *range(strict, len(lo), step), len(lo)]
    for rows in map(slice, cuts, cuts[1:]):
        least, most = (np.minimum, np.maximum) if rows.start < strict else (np.fmin, np.fmax)
        values = states.lo[rows].take(columns, axis=1)
        lo[rows] = least.reduceat(values, starts, axis=1)
        values = values if states.hi is None else states.hi[rows].take(columns, axis=1)
        hi[rows] = most.reduceat(values, starts, axis=1)
    return States(lo, hi, strict)
