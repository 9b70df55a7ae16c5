"""With no calls, a recruit is known by a way that they take every day."""

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.globe import metres_from_lines
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.user_lists import UserLists, Volunteer
from hytasker_core.scenario.layout import Layout


def daily_way(campaign: Campaign, user_lists: UserLists, person: Volunteer) -> Floats:
    """The shortest way from their start to their end, as it is drawn. With no end it is the start alone."""
    layout = Layout(campaign.towers, user_lists)
    if person.start is None:
        return np.empty((0, 2))
    ends = layout.place(person.start), layout.place(person.end or person.start)
    return campaign.travel_by(person.limits.travel).line(*ends)


def stated_chances(campaign: Campaign, user_lists: UserLists) -> Floats:
    """Each candidate's (rows) chance of doing each site's tasks (columns).

    A task with hours counts only for someone whose own hours lie within them.
    """
    settings, tasks, people = campaign.settings, campaign.tasks, {person.user: person for person in user_lists.roster}
    lat, lon = campaign.places.lat[tasks.site_places], campaign.places.lon[tasks.site_places]
    opens, closes = tasks.hours[:, tasks.first_at_site]
    chances = np.zeros((len(campaign.opportunistic), len(lat)))
    for row, user in enumerate(campaign.opportunistic.ids):
        person, limits = people[user], people[user].limits
        is_near = metres_from_lines(lat, lon, [daily_way(campaign, user_lists, person)]) <= settings.near_metres
        first, last = (
            seconds_of(limits.free_from or settings.day_start),
            seconds_of(limits.free_until or settings.day_end),
        )
        is_open = (opens <= first) & (last <= closes)
        chances[row] = (is_near & is_open) * (
            settings.pass_chance if person.acceptance_rate is None else person.acceptance_rate
        )
    return chances
