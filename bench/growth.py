"""The paper's Figure 2 as an SVG: time against network size on logarithmic axes, with fitted power laws."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from curves import text

WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM = 720, 460, 64, 16, 20, 48


class Series(NamedTuple):
    name: str
    colour: str
    ours: bool
    points: Sequence[tuple[int, float]]

    def fit(self) -> tuple[float, float]:
        """The slope and intercept of least squares on the logarithms. The slope is the exponent."""
        slope, intercept = statistics.linear_regression(*zip(*[(math.log10(nodes), math.log10(time)) for nodes, time in self.points]))
        return slope, intercept


def draw(all_series: Sequence[Series]) -> str:
    sizes = [math.log10(nodes) for series in all_series for nodes, _ in series.points]
    times = [math.log10(time) for series in all_series for _, time in series.points]
    first, last, low, high = min(sizes) - 0.15, max(sizes) + 0.15, math.floor(min(times)), math.ceil(max(times))
    right, bottom = WIDTH - RIGHT, HEIGHT - BOTTOM

    def x(size: float) -> float:
        return round(LEFT + (right - LEFT) * (size - first) / (last - first), 1)

    def y(time: float) -> float:
        return round(bottom - (bottom - TOP) * (time - low) / (high - low), 1)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13" fill="#222">',
             "<title>Time to the best partition against network size</title>", f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             text((LEFT + right) / 2, HEIGHT - 8, "nodes, n"),
             f'<g transform="rotate(-90)">{text(-(TOP + bottom) / 2, 14, "seconds to the best partition")}</g>']
    for decade in range(low, high + 1):
        parts += [f'<path d="M{LEFT} {y(decade)}H{right}" stroke="#e4e4e4"/>', text(LEFT - 6, y(decade) + 4, f"{10.0**decade:g}", "end")]
    for nodes in (factor * 10**power for power in range(7) for factor in (1, 3)):
        if first <= (size := math.log10(nodes)) <= last:
            parts += [f'<path d="M{x(size)} {TOP}V{bottom}" stroke="#e4e4e4"/>', text(x(size), bottom + 18, f"{nodes:,}")]

    for index, series in enumerate(all_series):
        slope, intercept = series.fit()
        start, end = (math.log10(pick(nodes for nodes, _ in series.points)) for pick in (min, max))
        line = f'stroke="{series.colour}" stroke-width="1.4"' + ("" if series.ours else ' stroke-dasharray="5 4"')
        dot = f'r="4" stroke="{series.colour}" stroke-width="1.4" fill="{series.colour if series.ours else "white"}"'
        key_x, key_y = right - 270, bottom - 20 * (len(all_series) - index)
        parts += [f'<path d="M{x(start)} {y(intercept + slope * start)}L{x(end)} {y(intercept + slope * end)}" {line}/>',
                  *(f'<circle cx="{x(math.log10(nodes))}" cy="{y(math.log10(time))}" {dot}/>' for nodes, time in series.points),
                  f'<path d="M{key_x} {key_y}h36" {line}/>', f'<circle cx="{key_x + 18}" cy="{key_y}" {dot}/>',
                  text(key_x + 44, key_y + 4, f"{series.name}: exponent {slope:.1f}", "start")]
    return "\n".join([*parts, "</svg>", ""])
