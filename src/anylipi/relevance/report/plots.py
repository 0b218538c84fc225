"""The report's plots, as inline SVG. Its style sheet colours them."""

from collections.abc import Mapping, Sequence
from html import escape

_WIDTH, _MARGIN = 520, 44
_LABELS, _BAR, _GAP = 130, 13, 11
_HEIGHT = 190
_TICKS = (0, 0.25, 0.5, 0.75, 1)


def bars(title: str, rows: Mapping[str, Sequence[float]], series: Sequence[str]) -> str:
    """Draw a group of bars from 0 to 1 for each row. `series` are the classes of a group's bars."""
    span, step = _WIDTH - _LABELS - _MARGIN, len(series) * _BAR + _GAP
    bottom = len(rows) * step
    parts = []
    for tick in _TICKS:
        x = _LABELS + tick * span
        parts += [_line(x, 0, x, bottom), _text(x, bottom + 10, f"{tick:g}", "middle")]
    for number, (label, values) in enumerate(rows.items()):
        top = number * step + _GAP / 2
        parts.append(_text(_LABELS - 8, top + len(series) * _BAR / 2, label, "end"))
        for at, (kind, value) in enumerate(zip(series, values, strict=True)):
            y = top + at * _BAR
            parts.append(_box(_LABELS, y, value * span, _BAR - 2, kind, f"{label}: {value:.3f}"))
            parts.append(_text(_LABELS + value * span + 4, y + _BAR / 2 - 1, f"{value:.3f}"))
    return _svg(title, bottom + 22, parts)


def columns(title: str, values: Sequence[tuple[str, float]], signed: bool) -> str:
    """Draw a thin column for each labelled value: from 0 to 1, or if `signed` about a zero line."""
    high, low = 1.0, 0.0
    if signed:
        high = max(0.01, *(value for _, value in values))
        low = min(0.0, *(value for _, value in values))
    scale, top = _HEIGHT / (high - low), 10
    zero, width = top + high * scale, (_WIDTH - _MARGIN) / max(len(values), 12)
    parts = []
    # A label too near the zero line would be written over that line's own.
    for tick in (0.0, *(end for end in (high, low) if abs(end) * scale > 12)):
        y, label = zero - tick * scale, f"{tick:+.2f}" if signed and tick else f"{tick:g}"
        parts += [_line(_MARGIN, y, _WIDTH, y), _text(_MARGIN - 6, y, label, "end")]
    for number, (label, value) in enumerate(values):
        kind = ("win" if value > 0 else "loss") if signed else "after"
        x, y = _MARGIN + number * width, zero - max(value, 0) * scale
        drawn = width - 1 if width > 4 else width + 0.3
        parts.append(_box(x, y, drawn, abs(value) * scale, kind, f"{label}: {value:.3f}"))
    return _svg(title, _HEIGHT + 2 * top, parts)


def _svg(title: str, height: float, parts: list[str]) -> str:
    label = escape(title)
    return (
        f'<figure><figcaption>{label}</figcaption><svg viewBox="0 0 {_WIDTH} {height}" role="img" '
        f'aria-label="{label}">{"".join(parts)}</svg></figure>'
    )


def _line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _box(x: float, y: float, width: float, height: float, kind: str, tip: str) -> str:
    at = f'x="{x:.2f}" y="{y:.1f}" width="{width:.2f}" height="{height:.1f}"'
    return f'<rect class="{kind}" {at}><title>{escape(tip)}</title></rect>'
