"""A design's solids in three dimensions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...engine.rating.design import Design
from ...engine.solids.shapes import Array, Block, Shape, bounds_of, pieces_of
from ..common.page import Figure, figure_of, label
from .section import part_colours

_SIDES = 32
_LIGHT = {"ambient": 0.62, "diffuse": 0.55, "specular": 0.1, "fresnel": 0, "facenormalsepsilon": 0}


def _strips(shape: Shape) -> Iterator[tuple[Array, Array]]:
    """The faces, each as two closed rings of points with a band between them."""
    outer, hollow = shape.corners(_SIDES), shape.hollow()
    if hollow is None or isinstance(shape, Block):
        inner = np.broadcast_to(outer.mean(axis=1, keepdims=True), outer.shape)
        yield from pairwise([inner[0], outer[0], outer[1], inner[1]])
    else:
        inner = hollow.corners(_SIDES)
        yield from pairwise([inner[0], outer[0], outer[1], inner[1], inner[0]])


def _mesh(shapes: Sequence[Shape]) -> dict[str, Any]:
    triangles = []
    for first, second in (strip for shape in shapes for strip in _strips(shape)):
        ahead, beyond = np.roll(first, -1, axis=0), np.roll(second, -1, axis=0)
        triangles += [np.stack([first, ahead, beyond], axis=1), np.stack([first, beyond, second], axis=1)]
    points, index = np.unique(np.concatenate(triangles).reshape(-1, 3).round(2), axis=0, return_inverse=True)
    faces = index.reshape(-1, 3)
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    return dict(zip("xyzijk", [*points.T.tolist(), *faces.T.tolist()], strict=True))


def _encloses(shapes: Sequence[Shape], others: Sequence[Shape]) -> bool:
    """Whether one of the shapes is a hollow that hides most of some other shape."""
    for shape in shapes:
        if hollow := shape.hollow() or next(iter(shape.less), None):
            low, high = np.array(shape.bounds())
            for other in others:
                least, most = np.array(other.bounds())
                inside = np.prod(np.maximum(np.minimum(high, most) - np.maximum(low, least), 0))
                if inside > 0.5 * np.prod(most - least) and hollow.depth((least + most) / 2) > 0:
                    return True
    return False


def solid_figure(design: Design) -> Figure:
    """The parts in the section's colours. Those that hide others are translucent; the legend hides any."""
    parts: dict[str, list[Shape]] = {}
    for piece in pieces_of(design):
        parts.setdefault(piece.part, []).extend(piece.shapes)
    colours, traces = part_colours(design), []
    everything = [shape for shapes in parts.values() for shape in shapes]
    sizes = np.diff(bounds_of(everything), axis=0)[0] if parts else np.ones(3)
    # Only what hides something long is worth seeing through: a stand round a screw, not a hub round a key.
    long = {
        name: [s for s in found if np.ptp(s.bounds(), axis=0).max() > 0.4 * sizes.max()]
        for name, found in parts.items()
    }
    for name, shapes in parts.items():
        others = [shape for other, found in long.items() if other != name for shape in found]
        cased = any(isinstance(shape, Block) and shape.wall > 0 for shape in shapes)
        traces.append(
            {
                "type": "mesh3d",
                "name": label(name),
                **_mesh(shapes),
                "color": colours[name],
                "opacity": 0.15 if cased else 0.4 if _encloses(shapes, others) else 1,
                "flatshading": True,
                "lighting": _LIGHT,
                "lightposition": {"x": 1e4, "y": -2e4, "z": 3e4},
                "hoverinfo": "skip" if cased else "name",
                "hoverlabel": {"namelength": -1},
                "showlegend": True,
            }
        )
    scene = {
        **{f"{xyz}axis": {"visible": False} for xyz in "xyz"},
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", (1.75 * sizes / np.linalg.norm(sizes)).tolist(), strict=True)),
        "camera": {"eye": {"x": 1.0, "y": -1.8, "z": 0.8}},
    }
    margin = dict.fromkeys("lrtb", 0)
    return figure_of(traces, scene=scene, height=520, margin=margin, legend={"font": {"size": 11}})
