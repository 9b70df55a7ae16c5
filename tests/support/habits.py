"""How the people of a dataset call and move, worked out apart from the generator."""

import numpy as np
import pandas as pd


def calls_of(dataset):
    """The calls as a table of user, tower, day and hour."""
    calls = dataset.calls
    return pd.DataFrame({"user": calls.user, "tower": calls.tower, "day": calls.day, "hour": calls.second // 3600})


def towers_a_person(dataset):
    """The number of distinct towers at which each person calls."""
    return calls_of(dataset).groupby("user")["tower"].nunique()


def top_shares(dataset):
    """The mean share of a person's calls at their most used tower, their second, and so on."""
    shares = calls_of(dataset).groupby("user")["tower"].value_counts(normalize=True)
    return list(shares.groupby(shares.groupby(level=0).cumcount()).sum() / len(dataset.user_ids))


def km_to_neighbour(towers):
    """The distance from each tower to the nearest other."""
    return np.array([np.sort(towers.km_from(*spot))[1] for spot in zip(towers.lat, towers.lon, strict=True)])
