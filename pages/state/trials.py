"""Put a visitor's data, settings and lists together as a `Trial`, which draws a scenario and plays methods on it."""

from hytasker_core.model.user_lists import NO_LISTS
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.demonstrations import is_opening_scenario, prepare_opening, shared_results
from pages.state.session import Session


def has_private_inputs(session: Session) -> bool:
    """Whether the visitor has given data or lists, so that their results must not be shared."""
    return session.data.uploaded is not None or session.lists.user_lists != NO_LISTS


def current_trial(session: Session) -> Trial:
    """The trial for the visitor's present inputs. It is reused, with its scenario, until the inputs change."""
    cache = shared_results
    if has_private_inputs(session):
        cache = session.results.outcomes
    trial = Trial(session.data.dataset, session.scenario.settings(), session.lists.user_lists, cache)
    last_trial = session.last_shown.trial
    if last_trial and last_trial.dataset is trial.dataset and last_trial.key("") == trial.key(""):
        return last_trial
    session.last_shown.trial = trial
    if cache is shared_results and is_opening_scenario(session.data.sample, trial.settings):
        prepare_opening()
    return trial
