"""Switch a visitor to the scenario of a link, a teaching example or a run file. Each may bring its own sample."""

from collections.abc import Mapping

from hytasker_core.geo.travel import Distance
from hytasker_core.services import host_methods
from hytasker_core.services.comparisons import EXAMPLE_LAYERS, Example, Layer, PlayedComparison
from hytasker_core.services.datasets import sample_named
from hytasker_core.services.links import is_a_link, link_or_opening
from pages.state.data_changes import use_sample
from pages.state.scenario import SavedRun
from pages.state.session import Session
from pages.state.trials import has_private_inputs


def follow_link(session: Session, query: Mapping[str, str], *, with_sweep: bool, with_plan_mode: bool = False) -> None:
    """Take the settings and the view from a URL's query, and if asked the sweep or the Plan page's mode.

    Uploaded data stays in use, and so do the kept what-ifs, which any new ones from the link join.
    """
    if not is_a_link(query):
        return
    scenario = session.scenario
    link, scenario.link_error = link_or_opening(query)
    if session.data.uploaded is None and link.sample is not session.data.sample:
        use_sample(session, link.sample)
    if scenario.values != vars(link.settings):
        scenario.saved_run = None
    scenario.values = dict(vars(link.settings))
    scenario.view = link.view
    scenario.opened_link = link
    session.plan.take_method_and_day_from(link)
    session.what_ifs.add_from_link(link.what_ifs)
    if with_plan_mode:
        session.plan.take_mode_from(link)
    if with_sweep:
        session.sweep.choice = link.sweep


def follow_address(session: Session, page: str, query: Mapping[str, str]) -> None:
    """Follow the link in an address, as far as it concerns the page with this URL path."""
    follow_link(session, query, with_sweep=page == "experiments", with_plan_mode=page == "plan")


def use_example(session: Session, example: Example) -> None:
    """Take a teaching example's sample and settings, and its map layers unless the visitor has chosen others."""
    use_sample(session, example.sample)
    scenario = session.scenario
    scenario.change_settings(**vars(example.settings))
    scenario.forget_click()
    if set(scenario.view.layers) <= {Layer.ROUTES, Layer.TOWERS}:
        scenario.change_view(layers=EXAMPLE_LAYERS)


def open_saved_run(session: Session, file_name: str, comparison: PlayedComparison) -> None:
    """Show a stored comparison and take its settings and methods, and any sample unless inputs are private."""
    scenario = session.scenario
    scenario.saved_run = SavedRun(
        file_name=file_name,
        comparison=comparison,
        earlier_sample=session.data.sample,
        earlier_values=dict(scenario.values),
        earlier_view=scenario.view,
    )
    sample = sample_named(comparison.data_name)
    if sample and not has_private_inputs(session):
        use_sample(session, sample)
    campaign = comparison.campaign
    scenario.change_settings(**vars(campaign.settings))
    usual_distance = Distance.STREETS if campaign.scenery else Distance.GRID
    if campaign.travel.distance is usual_distance:
        scenario.change_settings(distance=None)  # Left unset, since other data may have no streets.
    offered_methods = tuple(method for method in comparison.outcomes if method in host_methods.offered_methods())
    if offered_methods:
        scenario.change_view(methods=offered_methods, unmapped=())


def close_saved_run(session: Session) -> None:
    """Go back to what was shown before the run file was opened."""
    scenario = session.scenario
    saved_run = scenario.saved_run
    if saved_run is None:  # The second click of a double click.
        return
    scenario.saved_run = None
    scenario.values = saved_run.earlier_values
    scenario.view = saved_run.earlier_view
    if not has_private_inputs(session):
        use_sample(session, saved_run.earlier_sample)
