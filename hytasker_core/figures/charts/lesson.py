"""The chart of the flow network by which the HyTasker paper sends workers out, for the lesson on the method.

The network leads from a source to workers, to the sets of tasks that each could do on one route, to tasks, and to a
sink. Each augmentation sends flow along one worker's edge to one set, which gives that worker the route.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.charts.style import FAINT_GREY, as_label, new_chart
from hytasker_core.figures.palette import BLACK, GREEN, GREY, ORANGE, SKY, VERMILION, WHITE
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.routing.paper.flow_network import SINK, SOURCE, Augmentation

_Node: TypeAlias = tuple[Any, ...]
"""The name of the node's level, followed by a worker's index, a task's index, or a tuple of task indices for a set."""
_Edge: TypeAlias = tuple[_Node, _Node]

_LEVEL_COLOURS = {"source": GREY, "worker": ORANGE, "set": SKY, "task": GREEN, "sink": GREY}
"""In order from left to right."""


def network_chart(campaign: Campaign, step: Augmentation) -> go.Figure:
    """Draw the network at one augmentation, with the chosen route in bold, and the pay for each worker's best route."""
    network = step.network
    positions = _node_positions(network)
    chart = new_chart("Source → workers → task sets → tasks → sink", height=430)
    _add_edges(chart, network.edges, positions, colour=FAINT_GREY, width=1.5)
    _add_edges(chart, _edges_of_route(step.route), positions, colour=VERMILION, width=4)
    for tail, head, route in network.edges(data="route"):
        if route and route == _best_route(network, tail):
            x, y = 0.65 * positions[tail] + 0.35 * positions[head]
            price = as_label(campaign.money(route.pay_cents))
            chart.add_annotation(x=x, y=y, text=price, showarrow=False, bgcolor=WHITE, font_color=BLACK)
    chart.add_scatter(
        x=[positions[node][0] for node in network],
        y=[positions[node][1] for node in network],
        text=[as_label(_node_label(campaign, node)) for node in network],
        mode="markers+text",
        textposition="top center",
        marker={"size": 16, "color": [_LEVEL_COLOURS[node[0]] for node in network]},
        hoverinfo="skip",
    )
    return chart.update_layout(showlegend=False, xaxis_visible=False, yaxis_visible=False)


def _node_positions(network: nx.DiGraph) -> dict[_Node, Floats]:
    """Give each node its x and y: a column for each level, with its nodes spread evenly from the top down."""
    positions = {}
    for column, level in enumerate(_LEVEL_COLOURS):
        nodes = sorted(node for node in network if node[0] == level)
        for row, node in enumerate(nodes):
            positions[node] = np.array([column, -(row + 0.5) / len(nodes)])
    return positions


def _edges_of_route(route: Route) -> list[_Edge]:
    """List the edges that carry a route's flow from the source to the sink."""
    worker_node = ("worker", route.worker)
    set_node = ("set", tuple(sorted(route.tasks)))
    edges: list[_Edge] = [(SOURCE, worker_node), (worker_node, set_node)]
    for task in route.tasks:
        task_node = ("task", task)
        edges += [(set_node, task_node), (task_node, SINK)]
    return edges


def _add_edges(
    chart: go.Figure, edges: Iterable[_Edge], positions: dict[_Node, Floats], *, colour: str, width: float
) -> None:
    """Draw edges as one trace, in which None breaks the line."""
    x = []
    y = []
    for tail, head in edges:
        x += [positions[tail][0], positions[head][0], None]
        y += [positions[tail][1], positions[head][1], None]
    chart.add_scatter(x=x, y=y, mode="lines", line={"color": colour, "width": width}, hoverinfo="skip")


def _best_route(network: nx.DiGraph, worker_node: _Node) -> Route:
    """Find the route that the paper's rule ranks first among those of one worker."""
    best_edge = min(network[worker_node].values(), key=lambda edge: edge["rank"])
    route: Route = best_edge["route"]
    return route


def _node_label(campaign: Campaign, node: _Node) -> str:
    match node:
        case ("worker", worker):
            return campaign.participatory.ids[worker]
        case ("set", tasks):
            return " + ".join(campaign.tasks.ids[task] for task in tasks)
        case ("task", task):
            return campaign.tasks.ids[task]
    return node[0]
