"""The scale section of a design in the x–z plane, as SVG that needs no script and no other file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from ...engine.rating.design import Design
from ...engine.solids.shapes import Piece, Round, bounds_of, pieces_of
from ...engine.units.quantities import figure, shown
from ..common.page import INK
from .dimensions import Dimension, main_dimensions
from .outlines import Polygon, Ring, Spot, area, covers, cut, shadow

# Light enough to hatch over. Neighbours in the list differ in the direction of their hatching too.
_TINTS = (
    *("#9ecae9", "#f6c87a", "#8fd4b8", "#e8b4d0", "#f0e68c", "#c3b8ea"),
    *("#f3a988", "#b7d98b", "#8fd8e0", "#d9bf9e", "#c9ced4"),
)
_HATCHES = ((45, 6), (-45, 6), (45, 3.5), (-45, 3.5))
# In pixels: the room for the machine, a lane of dimensions, a balloon's pitch, a line of the key, a letter.
_ROOM, _LANE, _BALLOON, _LINE, _LETTER = (600, 540), 22, 21, 16, 6.5
_MARGIN, _NARROWEST = 46, 400
_THIN = f'fill="none" stroke="{INK}" stroke-width=".6"'


def part_colours(design: Design) -> dict[str, str]:
    """Each part's colour, the same in every design of a model. The part with most solids is grey."""
    parts = [part for part in design.model.parts.values() if part.solids]
    colours = {part.name: _TINTS[k % (len(_TINTS) - 1)] for k, part in enumerate(parts)}
    if len(parts) > len(_TINTS):
        colours[max(parts, key=lambda part: len(part.solids)).name] = _TINTS[-1]
    return colours


def part_numbers(design: Design) -> dict[str, int]:
    """Each part's number in the parts list, which its balloon bears."""
    present = (name for name, part in design.model.parts.items() if design.value(part.count) > 0)
    return {name: number for number, name in enumerate(present, 1)}


def _fitting_scale(pieces: Sequence[Piece], room: Sequence[float]) -> float:
    low, high = bounds_of(shape for piece in pieces for shape in piece.shapes)
    return min(room[0] / (high[0] - low[0]), room[1] / (high[2] - low[2]))


def common_scale(designs: Iterable[Design], room: Sequence[float] = _ROOM) -> float:
    """The pixels to a millimetre at which each of the designs fits the room."""
    return min((_fitting_scale(found, room) for found in map(pieces_of, designs) if found), default=1.0)


def section_svg(design: Design, scale: float | None = None) -> str:
    """The section at `scale` pixels to a millimetre, or fitted to a page. Empty if there are no solids."""
    pieces = pieces_of(design)
    if not pieces:
        return ""
    return _svg(*_Section(design, pieces, scale or _fitting_scale(pieces, _ROOM)).draw(), design.model.name)


def side_by_side_svg(designs: Sequence[Design], titles: Sequence[str]) -> str:
    """Several designs in one picture and at one scale, each under its title."""
    scale = common_scale(designs, (420, 460))
    body, left, tallest = [], 0.0, 0.0
    for design, title in zip(designs, titles, strict=True):
        if pieces := pieces_of(design):
            drawing, width, height = _Section(design, pieces, scale).draw()
            width = max(width, 8.2 * len(title))
            heading = f'<text x="8" y="18" font-size="14" font-weight="600">{escape(title)}</text>'
            body.append(
                f'<g transform="translate({left:.0f})">{heading}'
                f'<g transform="translate(0 26)">{drawing}</g></g>'
            )
            left, tallest = left + width + 16, max(tallest, height + 26)
    return _svg("".join(body), left - 16, tallest, " and ".join(titles)) if body else ""


def _svg(body: str, width: float, height: float, title: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="section" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}" role="img" aria-label="Section of {escape(title)}" '
        f'font-family="system-ui,sans-serif" font-size="11" fill="{INK}" stroke-linejoin="round" '
        f'style="max-width:100%;height:auto;background:white">{body}</svg>'
    )


def _n(pixels: float) -> str:
    return f"{pixels:.1f}".removesuffix(".0")


def _symbol(symbol: str) -> str:
    base, _, index = symbol.partition("_")
    lowered = f'<tspan dy="3" font-size="8">{escape(index)}</tspan><tspan dy="-3"> </tspan>' if index else " "
    return f'<tspan font-style="italic">{escape(base)}</tspan>{lowered}= ' if symbol else ""


def _spread(wanted: Sequence[float], low: float, high: float) -> list[float]:
    """Rising places for balloons, near the wanted ones and clear of each other."""
    places: list[float] = []
    for place in wanted:
        places.append(max(place, places[-1] + _BALLOON if places else low))
    shift = (sum(places) - sum(wanted)) / max(len(places), 1)
    for k in reversed(range(len(places))):
        high = places[k] = max(min(places[k] - shift / 2, high), low + k * _BALLOON)
        high -= _BALLOON
    return places


class _Section:
    """One design on the page. The machine's top left corner is at (`_MARGIN`, `_MARGIN`)."""

    def __init__(self, design: Design, pieces: Sequence[Piece], scale: float) -> None:
        self.design, self.pieces, self.scale = design, pieces, scale
        self.low, self.high = bounds_of(shape for piece in pieces for shape in piece.shapes)
        self.right, self.bottom = self.pixel((self.high[0], self.low[2]))
        self.colours, self.numbers = part_colours(design), part_numbers(design)
        self.cuts: dict[str, list[Polygon]] = {piece.part: [] for piece in pieces}
        self.shadows: dict[str, list[Polygon]] = {piece.part: [] for piece in pieces}
        for piece in pieces:
            for shape in piece.shapes:
                self.cuts[piece.part] += cut(shape) if shape.fill > 0 else []
                if (outline := shadow(shape)) and outline not in self.shadows[piece.part]:
                    self.shadows[piece.part].append(outline)
        # Small parts come last, since a key or a screw sits in a hole that is not always modelled.
        self.order = sorted(
            self.cuts, key=lambda part: -sum(map(area, self.cuts[part] or self.shadows[part]))
        )

    def pixel(self, spot: Spot) -> Spot:
        return _MARGIN + (spot[0] - self.low[0]) * self.scale, _MARGIN + (self.high[2] - spot[1]) * self.scale

    def loop(self, polygon: Polygon) -> str:
        if not isinstance(polygon, Ring):
            return f"M{' '.join(f'{_n(x)} {_n(y)}' for x, y in map(self.pixel, polygon))}z"
        x, y = self.pixel(polygon.centre)
        radii = (round(radius * self.scale, 1) for radius in (polygon.outer, polygon.inner))
        # The hole runs the other way round.
        return "".join(
            f"M{_n(x - r)} {_n(y)}a{r} {r} 0 0 {sweep} {2 * r} 0a{r} {r} 0 0 {sweep} {-2 * r} 0"
            for sweep, r in enumerate(radii)
            if r
        )

    def path(self, polygons: Iterable[Polygon]) -> str:
        return "".join(map(self.loop, polygons))

    def draw(self) -> tuple[str, float, float]:
        dimensions = main_dimensions(self.design, self.pieces)
        measures, right, bottom = self.measures(dimensions)
        balloons, reach = self.balloons()
        width = max(right + 8, reach[0], _NARROWEST)
        key, height = self.key(dimensions, width, max(bottom, reach[1]) + 18)
        return (
            "".join(
                [self.behind(), self.material(), self.hidden(), self.centre_lines(), measures, balloons, key]
            ),
            width,
            height,
        )

    def behind(self) -> str:
        paths = []
        for part in self.order:
            if outlines := [outline for outline in self.shadows[part] if outline not in self.cuts[part]]:
                paths.append(f'<path fill="{self.colours[part]}" d="{self.path(outlines)}"/>')
        return f'<g fill-opacity=".25" stroke="#aab2ba" stroke-width=".6">{"".join(paths)}</g>'

    def main_outlines(self, part: str) -> list[Polygon]:
        largest = max(map(area, self.shadows[part]), default=0)
        return [outline for outline in self.shadows[part] if area(outline) > 0.99 * largest]

    def hidden(self) -> str:
        """The parts that the plane misses, in dashes over the rest."""
        outlines = (found for part in self.order if not self.cuts[part] for found in self.main_outlines(part))
        return f'<path {_THIN} opacity=".6" stroke-dasharray="3 2" d="{self.path(outlines)}"/>'

    def material(self) -> str:
        patterns, paths = {}, []
        for part in filter(self.cuts.get, self.order):
            # Parts that share a tint are hatched in different ways.
            hatch = (self.numbers[part] + self.numbers[part] // (len(_TINTS) - 1)) % len(_HATCHES)
            colour, (angle, pitch) = self.colours[part], _HATCHES[hatch]
            # The name says all that the pattern holds, so drawings on one page can share it.
            name = f"hatch{colour[1:]}{hatch}"
            patterns[name] = (
                f'<pattern id="{name}" width="{pitch}" height="9" patternUnits="userSpaceOnUse" '
                f'patternTransform="rotate({angle})"><path d="M-1-1h9v11h-9z" fill="{colour}"/>'
                f'<path d="M1 0v9" stroke="#4a5560" stroke-width=".45"/></pattern>'
            )
            outline = self.path(self.cuts[part])
            paths.append(f'<path fill="url(#{name})" d="{outline}"><title>{escape(part)}</title></path>')
        # The fill is painted over the stroke, which hides the seams between a part's polygons.
        group = f'<g stroke="{INK}" stroke-width="1.5" paint-order="stroke">{"".join(paths)}</g>'
        return f"<defs>{''.join(patterns.values())}</defs>{group}"

    def centre_lines(self) -> str:
        lines: dict[tuple[float, ...], list[tuple[float, float]]] = {}
        for shape in (shape for piece in self.pieces for shape in piece.shapes if isinstance(shape, Round)):
            (x, y), (u, _, w) = self.pixel((shape.at[0], shape.at[2])), shape.axis
            radius, flat = max(shape.radii) * self.scale, math.hypot(u, w)
            if flat < 0.5:
                runs = [(1.0, 0.0, -radius, radius), (0.0, 1.0, -radius, radius)] if radius > 6 else []
            else:
                sign = 1 if (round(u, 6), -w) > (0, 0) else -1
                runs = [(sign * u / flat, -sign * w / flat, 0, sign * shape.length * flat * self.scale)]
            for dx, dy, start, end in runs if cut(shape) or radius > 24 else []:
                line, along = (round(dx, 4), round(dy, 4), round(y * dx - x * dy, 1)), x * dx + y * dy
                lines.setdefault(line, []).append((along + min(start, end) - 5, along + max(start, end) + 5))
        strokes = []
        for (dx, dy, off), stretches in lines.items():
            joined: list[list[float]] = []
            for start, end in sorted(stretches):
                if joined and start <= joined[-1][1]:
                    joined[-1][1] = max(joined[-1][1], end)
                else:
                    joined.append([start, end])
            strokes += [
                "M" + " ".join(f"{_n(s * dx - off * dy)} {_n(s * dy + off * dx)}" for s in ends)
                for ends in joined
            ]
        return f'<path {_THIN} stroke-dasharray="12 3 2 3" d="{"".join(strokes)}"/>'

    def measures(self, dimensions: Sequence[Dimension]) -> tuple[str, float, float]:
        """Dimension lines in lanes below and to the right, the shortest innermost."""
        (x0, _, z0), (x1, _, z1) = self.low, self.high
        wanted = [
            (each.ends, _symbol(each.symbol), "Ø" * each.diameter + figure(math.dist(*each.ends)))
            for each in dimensions
            if each.ends
        ]
        for ends in (((x0, z0), (x1, z0)), ((x1, z0), (x1, z1))):
            way = int(ends[0][0] == ends[1][0])
            if not any(
                all(math.isclose(a[way], b[way]) for a, b in zip(ends, other, strict=True))
                for other, *_ in wanted
            ):
                wanted.append((ends, "", figure(math.dist(*ends))))
        lanes: tuple[list[list[Spot]], ...] = ([], [])
        extensions, lines, arrows, texts = [], [], [], []
        for ends, symbol, number in sorted(wanted, key=lambda measure: math.dist(*measure[0])):
            way = int(ends[0][0] == ends[1][0])
            (start, source), (end, _) = sorted((p[way], p[1 - way]) for p in map(self.pixel, ends))
            middle, half = (start + end) / 2, _LETTER * (len(number) + 6 * bool(symbol)) / 2
            taken = min(start, middle - half) - 8, max(end, middle + half) + 8
            free = (
                k for k, lane in enumerate(lanes[way]) if all(b < taken[0] or a > taken[1] for a, b in lane)
            )
            if (lane := next(free, len(lanes[way]))) == len(lanes[way]):
                lanes[way].append([])
            lanes[way][lane].append(taken)
            level = (self.right if way else self.bottom) + _LANE * (lane + 1) + 4

            def at(along: float, off: float, way: int = way) -> str:
                return f"{_n(off)} {_n(along)}" if way else f"{_n(along)} {_n(off)}"

            extensions += [f"M{at(tip, source)} {at(tip, level + 3)}" for tip in (start, end)]
            lines.append(f"M{at(start, level)} {at(end, level)}")
            head = 7 if end - start > 18 else -7
            for tip, back in ((start, start + head), (end, end - head)):
                arrows.append(f"M{at(tip, level)} {at(back, level - 1.8)} {at(back, level + 1.8)}z")
            place = f"translate({at(middle, level - 5)}){' rotate(-90)' * way}"
            texts.append(f'<text transform="{place}">{symbol}{number}</text>')
        drawn = (
            f'<path {_THIN} opacity=".45" d="{"".join(extensions)}"/><path {_THIN} d="{"".join(lines)}"/>'
            f'<path d="{"".join(arrows)}"/>'
            '<g text-anchor="middle" stroke="white" stroke-width="3" paint-order="stroke">'
            f"{''.join(texts)}</g>"
        )
        return drawn, self.right + _LANE * len(lanes[1]) + 8, self.bottom + _LANE * len(lanes[0]) + 8

    def anchor(self, part: str) -> Spot:
        """A spot where the part shows, towards the top left."""
        if not (polygons := self.cuts[part]):
            corners = (self.pixel(spot) for outline in self.main_outlines(part) for spot in outline)
            lean = 0.3 + 0.1 * (self.numbers[part] % 5)  # parts the leaders of concentric outlines
            return min(corners, key=lambda spot: lean * spot[0] + (1 - lean) * spot[1])
        later = self.order[self.order.index(part) + 1 :]
        over = [polygon for other in later for polygon in self.cuts[other]]
        sized = [(area(polygon), polygon) for polygon in polygons]
        largest = max(size for size, _ in sized)
        spots = []
        for size, polygon in sized:
            x, z = (sum(values) / len(polygon) for values in zip(*polygon, strict=True))
            corner = max(polygon, key=lambda p: p[1] - p[0])
            bore = polygon.inner / polygon.outer if isinstance(polygon, Ring) else 0
            for share in ((1 + bore) / 2,) if bore else (0, 0.6):
                spot = x + share * (corner[0] - x), z + share * (corner[1] - z)
                spots.append(((size < largest / 5, share, min(self.pixel(spot))), spot))
        ranked = [spot for _, spot in sorted(spots)]
        return self.pixel(next((s for s in ranked if not any(covers(p, s) for p in over)), ranked[0]))

    def balloons(self) -> tuple[str, Spot]:
        """Numbers along the top and the left, each with a leader to its part."""
        anchors = {part: self.anchor(part) for part in self.order if self.shadows[part]}
        ranked = sorted(anchors, key=lambda part: anchors[part][1] - anchors[part][0])
        room = [int((far - _MARGIN) / _BALLOON) + 1 for far in (self.right, self.bottom)]
        above = sum(y < x for x, y in anchors.values())
        above = min(max(above, len(ranked) - room[1]), room[0])
        leaders, marks, reach = [], [], [0.0, 0.0]
        for way, group in enumerate((ranked[:above], ranked[above:])):
            group.sort(key=lambda part: anchors[part][way])
            places = _spread(
                [anchors[part][way] for part in group], _MARGIN - 8, (self.right, self.bottom)[way]
            )
            for part, place in zip(group, places, strict=True):
                (x, y), (to_x, to_y) = (14, place) if way else (place, 14), anchors[part]
                leaders.append(f"M{x:.0f} {y:.0f} {_n(to_x)} {_n(to_y)}m-1 0a1 1 0 1 0 0-.1")
                marks.append(self.balloon(part, x, y, 9))
                reach[way] = place + 12
        return f'<path {_THIN} d="{"".join(leaders)}"/>{"".join(marks)}', (reach[0], reach[1])

    def balloon(self, part: str, x: float, y: float, radius: float) -> str:
        return (
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius}" fill="{self.colours[part]}"/>'
            f'<text x="{x:.0f}" y="{y + 4:.0f}" text-anchor="middle">{self.numbers[part]}</text>'
        )

    def key(self, dimensions: Sequence[Dimension], width: float, top: float) -> tuple[str, float]:
        """The scale bar, the parts' names, and the main dimensions in words."""
        decade = 10 ** math.floor(math.log10(90 / self.scale))
        bar = max(step * decade for step in (1, 2, 5) if step * decade * self.scale <= 90.001)
        note = f"{figure(bar)} mm. Sizes in mm; {figure(self.high[1] - self.low[1])} deep overall."
        items = [
            f'<path fill="none" stroke="{INK}" d="M8 {top - 7:.0f}v6h{_n(bar * self.scale)}v-6"/>'
            f'<text x="{14 + bar * self.scale:.0f}" y="{top:.0f}">{note}</text>'
        ]
        parts = sorted(self.order, key=lambda part: self.numbers[part])
        words = [
            (each.name.replace("_", " "), each.symbol, shown(each.value, each.unit)) for each in dimensions
        ]
        for entries, lengths in (
            ([escape(part) for part in parts], [len(part) + 5 for part in parts]),
            (
                [f"{escape(a)} {_symbol(b)}{escape(c)}" for a, b, c in words],
                [len("".join(w)) + 4 for w in words],
            ),
        ):
            pitch = _LETTER * max(lengths, default=1)
            rows = math.ceil(len(entries) / max(1, int((width - 8) / pitch)))
            for k, entry in enumerate(entries):
                x, y = 8 + k // rows * pitch, top + 22 + k % rows * _LINE
                if parts:
                    items.append(self.balloon(parts[k], x + 7, y - 4, 7.5))
                items.append(f'<text x="{x + 19 * bool(parts):.0f}" y="{y:.0f}">{entry}</text>')
            top, parts = top + rows * _LINE + 6, []
        return "".join(items), top + 8
