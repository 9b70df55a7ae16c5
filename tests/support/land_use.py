"""Buildings, shops and zones for made-up street files."""


def plots(west, east):
    return [(x + 20, y + 20) for x in range(west, east, 100) for y in range(0, 1000, 100)]


def buildings(town, west, east, **tags):
    for x, y in plots(west, east):
        town.area(x, y, x + 30, y + 30, **tags)


def zone_in_two_ways(town, west, east, **tags):
    a, b, c, d = (west + 1, 1), (east - 1, 1), (east - 1, 999), (west + 1, 999)
    halves = town.way(a, b, c), town.way(a, d, c)
    town.relation(*(("way", half, "outer") for half in halves), type="multipolygon", **tags)


def points(town, west, east, **tags):
    for spot in plots(west, east):
        town.node(spot, **tags)
