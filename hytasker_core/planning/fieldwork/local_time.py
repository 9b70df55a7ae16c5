"""The clock in the town where a campaign takes place."""

from datetime import datetime, time, tzinfo

from hytasker_core.ingest.values.zones import zone_called, zones_at
from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.planning.plans.plan import Plan


def zone_of(plan: Plan) -> tzinfo:
    """The time zone that the organizer named for their data, or else that of the first task."""
    if plan.clock.timezone:
        return zone_called(plan.clock.timezone)
    places = plan.campaign.places
    first_place = plan.campaign.tasks.place[0]
    zone_names = zones_at(places.lat[[first_place]], places.lon[[first_place]])
    return zone_called(zone_names[0])


def earliest_dispatch_time(day: CampaignDay, now: datetime) -> time | None:
    """The earliest local time at which somebody could still be sent. None unless `now` is on the campaign's day.

    That is the present minute, but not before the time at which routes go out by default, nor after the day's end.
    """
    local = now.astimezone(zone_of(day.plan))
    if local.date() != day.plan.day:
        return None
    this_minute = time(local.hour, local.minute)
    return min(max(this_minute, day.next_round_time), day.campaign.settings.day_end)
