"""The clock in the town where a campaign takes place."""

from datetime import datetime, time, tzinfo

from hytasker_core.ingest.values.zones import zone_called, zones_at
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan


def zone_of(plan: Plan) -> tzinfo:
    """The zone that the organizer named for their data, or else that of the first task."""
    places = plan.campaign.places
    first = plan.campaign.tasks.place[:1]
    return zone_called(plan.clock.timezone or zones_at(places.lat[first], places.lon[first])[0])


def time_on_the_day(day: CampaignDay, now: datetime) -> time | None:
    """The earliest time at which somebody could still be sent. None unless `now` is on the campaign's day."""
    local = now.astimezone(zone_of(day.plan))
    if local.date() != day.plan.day:
        return None
    clock = time(local.hour, local.minute)
    return min(max(clock, day.usual_time), day.campaign.settings.day_end)
