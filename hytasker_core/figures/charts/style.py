"""The look that all plotly charts share."""

import html

import plotly.graph_objects as go

FAINT_GREY = "rgba(138, 143, 152, 0.25)"


def as_label(text: str) -> str:
    """Escape text for plotly, which reads HTML tags, `%{...}` and `$...$`."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def new_chart(title: str, *, height: int, x_title: str = "", y_title: str = "") -> go.Figure:
    """Make an empty chart of this height in pixels, with its legend below it, and no zooming."""
    layout = {
        "title": {"text": as_label(title), "font": {"size": 16}, "y": 1, "yanchor": "top", "pad": {"t": 6}},
        "height": height,
        "margin": {"l": 0, "r": 8, "t": 32, "b": 0},
        "legend": {"orientation": "h", "traceorder": "normal", "yref": "container", "y": 0, "yanchor": "bottom"},
        "xaxis": {"title": {"text": as_label(x_title)}, "fixedrange": True},
        "yaxis": {"title": {"text": as_label(y_title)}, "fixedrange": True},
    }
    return go.Figure(layout=layout)
