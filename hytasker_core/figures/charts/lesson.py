"""The charts of the walk through the method."""

from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from hytasker_core.figures import palette
from hytasker_core.figures.charts.style import FAINT, as_label, new_chart
from hytasker_core.figures.palette import GREEN, GREY, ORANGE, VERMILION
from hytasker_core.model.campaign import Campaign
from hytasker_core.routing.paper.flow_network import SINK, SOURCE, Augmentation

_LEVELS = {"source": GREY, "worker": ORANGE, "set": palette.SKY, "task": GREEN, "sink": GREY}


def network_chart(campaign: Campaign, step: Augmentation) -> go.Figure:
    network, route = step.network, step.route
    spot = _layout(network)
    worker, chosen = ("worker", route.worker), ("set", tuple(sorted(route.tasks)))
    path: list[Any] = list(pairwise([SOURCE, worker, chosen]))
    path += [edge for task in route.tasks for edge in pairwise([chosen, ("task", task), SINK])]

    chart = new_chart("Source → workers → task sets → tasks → sink", height=430)
    for edges, line in ((network.edges, {"color": FAINT, "width": 1.5}), (path, {"color": VERMILION, "width": 4})):
        x, y = ([value for a, b in edges for value in (spot[a][axis], spot[b][axis], None)] for axis in (0, 1))
        chart.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")
    for a, b, offer in network.edges(data="route"):
        if offer and offer == min(network[a].values(), key=lambda edge: edge["rank"])["route"]:
            x, y = 0.65 * spot[a] + 0.35 * spot[b]
            price = as_label(campaign.money(offer.pay_cents))
            chart.add_annotation(x=x, y=y, text=price, showarrow=False, bgcolor="#FFFFFF", font_color="#000000")
    chart.add_scatter(
        x=[spot[node][0] for node in network],
        y=[spot[node][1] for node in network],
        text=[as_label(_name(campaign, node)) for node in network],
        mode="markers+text",
        textposition="top center",
        marker={"size": 16, "color": [_LEVELS[node[0]] for node in network]},
        hoverinfo="skip",
    )
    return chart.update_layout(showlegend=False, xaxis_visible=False, yaxis_visible=False)


def _layout(network: nx.DiGraph) -> dict[Any, np.ndarray]:
    spot: dict[Any, np.ndarray] = {}
    for x, level in enumerate(_LEVELS):
        nodes = sorted(node for node in network if node[0] == level)
        spot |= {node: np.array([x, -(row + 0.5) / len(nodes)]) for row, node in enumerate(nodes)}
    return spot


def _name(campaign: Campaign, node: tuple[Any, ...]) -> str:
    match node:
        case ("worker", worker):
            return campaign.participatory.ids[worker]
        case ("set", tasks):
            return " + ".join(campaign.tasks.ids[task] for task in tasks)
        case ("task", task):
            return campaign.tasks.ids[task]
    return node[0]
