"""A plan on one printed page."""

import base64

from hytasker_core.base.text import counted, shortened
from hytasker_core.figures.export import COUNT_NOTE
from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.scenes.plan import plan_scene
from hytasker_core.planning.plan import Plan
from hytasker_core.reports.distances import what_streets_change
from hytasker_core.reports.handouts.content import pay_rule
from hytasker_core.reports.made_up import trust_in
from hytasker_core.reports.outcomes import task_and_tower
from hytasker_core.reports.plan import (
    plan_caption,
    plan_summary,
    recruit_list,
    unpaid_note,
    unreachable_title,
    where_to_recruit,
)
from hytasker_core.reports.preplanned import plan_proof, preplanned_routes

_MOST_RECRUITS, _MOST_UNREACHABLE = 40, 5
_STYLE = """
@page { margin: 14mm; }
body { font: 9.5pt/1.35 system-ui, sans-serif; color: #1f2328; background: white; max-width: 182mm; margin: auto;
  height: 245mm; display: flex; flex-direction: column; }
h1 { font-size: 17pt; margin: 0; } h2 { font-size: 11pt; margin: .7em 0 .2em; } p { margin: .3em 0; }
.lead { font-size: 12pt; font-weight: 600; } .small { color: #555; }
img { flex: 1; min-height: 0; width: 100%; object-fit: contain; }
ol, ul { margin: 0; padding: 0; list-style-position: inside; font-size: 8.5pt; line-height: 1.25; }
ol:has(li:nth-child(21)) { columns: 2; }
li { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
"""


def brief(plan: Plan) -> bytes:
    """One HTML file. Long lists are cut short, so that it stays on one A4 or Letter page."""
    from hytasker_core.figures.maps.print_map import print_map
    from hytasker_core.figures.printing import printed

    campaign, settings = plan.campaign, plan.campaign.settings
    picture = base64.b64encode(printed(lambda: print_map([plan_scene(plan)], ""), "png")).decode()
    advice = [(task_and_tower(campaign, task), mend) for task, mend in plan.advice.items()]
    fee = f" and {campaign.money(campaign.tariff.cents_per_task)} a task" if settings.task_fee else ""
    title = (
        f"Campaign brief: {shortened(plan.data_name, 50)}"
        if campaign.has_made_up_people
        else f"Campaign brief for {plan.day}"
    )
    on_the_day = (
        f"{trust_in(campaign)} Sensing runs from {settings.day_start:%H:%M} to {settings.day_end:%H:%M}. "
        f"At {settings.dispatch_time:%H:%M}, open the campaign file, add the day's calls and send workers "
        f"to the open tasks, at {campaign.money(campaign.tariff.cents_per_km)} a km{fee}. {unpaid_note(plan)}"
    )
    if not campaign.has_calls:
        on_the_day = f"{plan_proof(plan)} {pay_rule(campaign)}"
    small_print = f"{COUNT_NOTE * campaign.has_calls} {plan_caption(plan)} {what_streets_change(campaign)}"
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Campaign brief</title><style>{_STYLE}</style>'
        f'<body><h1>{as_html(title)}</h1><p class="lead">{as_html(plan_summary(plan))}</p>'
        f'<p>{as_html(on_the_day.strip())}</p><img alt="Map of the tasks" src="data:image/png;base64,{picture}">'
        f"{_routes(plan)}{_recruits(plan)}"
        f"{_list(unreachable_title(plan), 'ul', advice, _MOST_UNREACHABLE)}"
        f'<p class="small">{as_html(small_print.strip())}</p></body></html>'
    ).encode()


def _recruits(plan: Plan) -> str:
    if plan.campaign.has_made_up_people:
        return f"<p>{as_html(where_to_recruit(plan))}</p>"
    lines = [
        (plan.user_lists.label(person), f"{plan.campaign.money(reward * 100)}, {towers or 'no likely tower'}")
        for person, reward, towers in recruit_list(plan)[["person", "reward", "likely to pass"]].itertuples(index=False)
    ]
    passed = "tower" if plan.campaign.has_calls else "task"
    return _list(f"Recruits, and their chance of passing each {passed}", "ol", lines, _MOST_RECRUITS)


def _routes(plan: Plan) -> str:
    lines = [
        (
            plan.user_lists.label(row["person"]),
            f"{counted(row['tasks'], 'task')}, {row['km']:.1f} km, {row['from']} to {row['until']}",
        )
        for row in preplanned_routes(plan).to_dict("records")
    ]
    return _list("Routes", "ol", lines, _MOST_RECRUITS)


def _list(title: str, tag: str, lines: list[tuple[str, str]], most: int) -> str:
    items = "".join(f"<li><b>{as_html(shortened(head, 60))}</b> {as_html(rest)}</li>" for head, rest in lines[:most])
    more = f" (the first {most} of {len(lines):,})" if len(lines) > most else ""
    return f"<h2>{title}{more}</h2><{tag}>{items}</{tag}>" if lines else ""
