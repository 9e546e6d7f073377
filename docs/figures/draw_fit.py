"""Draws the README's picture from what examples/fit.c prints.

build/examples/fit | python3 docs/figures/draw_fit.py > docs/figures/fit.svg
"""

import math
import re
import sys

WIDTH, HEIGHT = 520, 260
LEFT, RIGHT, TOP, BOTTOM = 50, 505, 12, 218
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#ddd"
CURVE_POINTS = 50


def text(x: float, y: float, words: object, anchor: str = "start") -> str:
    return f"<text x='{x:.0f}' y='{y:.0f}' text-anchor='{anchor}'>{words}</text>"


def dot(x: float, y: float) -> str:
    return f"<circle cx='{x:.1f}' cy='{y:.1f}' r='4' fill='{ORANGE}'/>"


def line(points: list[tuple[float, float]], color: str, width: int = 2) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f"<polyline points='{path}' fill='none' stroke='{color}' stroke-width='{width}'/>"


def draw(output: str) -> list[str]:
    estimates = re.findall(r"^(\w+) = (\S+) \+- (\S+)$", output, re.MULTILINE)
    measured = {int(t): float(value) for t, value in re.findall(r"^at (\d+): (\S+),", output, re.MULTILINE)}
    if len(estimates) != 2 or not measured:
        sys.exit("the input is not what examples/fit.c prints")
    amount, rate = (float(value) for _, value, _ in estimates)
    last, highest = max(measured), math.ceil(max(measured.values()))

    def place(t: float, value: float) -> tuple[float, float]:
        return LEFT + (RIGHT - LEFT) * t / last, BOTTOM + (TOP - BOTTOM) * value / highest

    parts = [f"<rect width='{WIDTH}' height='{HEIGHT}' fill='white'/>"]
    for value in range(0, highest + 1, 2):
        parts.append(line([place(0, value), place(last, value)], GREY, 1))
        parts.append(text(LEFT - 12, place(0, value)[1] + 4, value, "end"))
    parts += [text(place(t, 0)[0], BOTTOM + 17, t, "middle") for t in measured]
    parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 7, "time t", "middle"))

    times = [last * k / CURVE_POINTS for k in range(CURVE_POINTS + 1)]
    parts.append(line([place(t, amount * math.exp(-rate * t)) for t in times], BLUE))
    parts += [dot(*place(t, value)) for t, value in measured.items()]

    parts += [dot(290, 38), text(308, 42, "measured")]
    parts += [line([(280, 60), (300, 60)], BLUE), text(308, 64, "fitted: amount exp(-rate t)")]
    for k, (name, estimate, error) in enumerate(estimates):
        parts.append(text(308, 102 + 19 * k, f"{name} = {estimate} &#177; {error}"))
    return parts


if __name__ == "__main__":
    size = f"width='{WIDTH}' height='{HEIGHT}'"
    opening = f"<svg xmlns='http://www.w3.org/2000/svg' {size} font-family='sans-serif' font-size='13'>"
    print(opening, *draw(sys.stdin.read()), "</svg>", sep="\n")
