"""The six steps of the How it works page."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.figures.charts.lesson import network_chart, splits_chart
from hytasker_core.figures.scenes.lesson import clock_scene, entropy_scene
from hytasker_core.figures.scenes.plan import chance_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.sheets.lesson import augmentation_story, coverage_story, splits_story
from pages.parts import say
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import chart

_NOBODY_TO_RECRUIT = "This scenario has nobody to recruit. Raise the opportunistic share or the budget."


def _step(title: str, explanation: str, equation: str, symbols: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Give the place for the controls and the place for the picture, side by side so that both fit a projector."""
    words, picture = st.columns([1, 2], gap="medium")
    with words:
        st.subheader(title, anchor=False)
        st.markdown(explanation)
        controls = st.container()
    with st.expander("The equation"):
        st.latex(equation)
        st.markdown(symbols)
    return controls, picture


def _map(scene: Scene, key: str) -> None:
    show_map(scene, key, height=410)
    show_legend([scene])


def _counter(label: str, least: int, most: int) -> int:
    return st.slider(label, least, most, min(max(least, 1), most)) if most > least else least


def chances(lesson: Lesson) -> None:
    controls, picture = _step(
        "A worker's calls become chances of a visit",
        "Each call shows where someone was. Count a worker's calls at each tower over the past days. The more calls "
        "on an average day, the likelier at least one tomorrow, and one call is enough to do a tower's tasks.",
        r"\alpha_i(w) = 1 - e^{-\lambda_{w,i}}",
        "λ is the mean number of calls a day by worker *w* at tower *i*. If calls come at random (a Poisson process), "
        "α is the chance of at least one.",
    )
    with controls:
        ids = lesson.campaign.opportunistic.ids
        if not ids:
            say.note(_NOBODY_TO_RECRUIT)
            return
        worker = st.selectbox("Worker", lesson.workers_to_show(), format_func=ids.__getitem__)
        columns = {
            "mean": st.column_config.NumberColumn("Calls a day (λ)", format="%.2f"),
            "chance": st.column_config.ProgressColumn("Chance (α)", format="percent", min_value=0, max_value=1),
        }
    picture.dataframe(lesson.habits(worker), column_config=columns, height="content")


def weights(lesson: Lesson) -> None:
    _, picture = _step(
        "Tasks where few participatory workers go are worth more",
        "Where many participatory workers come and go, one of them is likely to be near, and sending them is cheap. "
        "Where few go, a recruit may be the only hope. *Location entropy* measures how widely a tower's visits are "
        "shared, and a task's weight is its inverse. The large, vivid tasks are the heavy ones.",
        r"H_i = -\sum_w p_{w,i} \log p_{w,i} \qquad \text{weight}_i = \frac{1 / H_i}{\sum_j 1 / H_j}",
        "*p* is worker *w*'s share of the visits to tower *i*. A tower with one visitor or none has no entropy, "
        "so it is given half the smallest that there is.",
    )
    with picture:
        _map(entropy_scene(lesson), "lesson.entropy")


def greedy_order(lesson: Lesson) -> None:
    controls, picture = _step(
        "Recruits are lined up, the most useful first",
        "Take whoever adds the most weighted chance of completing tasks, then do it again. Each later recruit adds "
        "less, because the easy towers are already likely. Drag the slider to watch the coverage grow.",
        r"\Phi_i(S) = 1 - \prod_{w \in S} (1 - \alpha_i(w))"
        r"\qquad \text{utility}(S) = \sum_i \text{weight}_i\,\Phi_i(S)",
        "Φ is the chance that at least one of the recruits *S* passes task *i*.",
    )
    with controls:
        order = lesson.snapshots.order
        if not order:
            say.note(_NOBODY_TO_RECRUIT)
            return
        size = _counter("Recruits", 0, len(order))
        say.plain(coverage_story(lesson, size))
    with picture:
        _map(chance_scene(lesson.campaign, lesson.coverage(size), order[:size]), "lesson.greedy")


def split(lesson: Lesson) -> None:
    controls, picture = _step(
        "Simulated days decide where to stop",
        "Every recruit leaves less money for dispatch. So for each length of the line, HyTasker simulates many days "
        "from history, dispatch included, and keeps the length with the best average. It never sees the grey line.",
        r"\text{estimate}(k) = \frac{1}{R} \sum_{r=1}^{R}"
        r"\big(\text{passed}_r(k) + \text{dispatched}_r(B - k\,I_c)\big)",
        "*k* recruits cost *k I*c of the budget *B*. Each of the *R* rounds draws which towers they pass, where the "
        "participatory workers are, and who accepts.",
    )
    with controls:
        with say.progress_bar() as progress:
            lesson.trial.outcome("hytasker", progress)
            splits = lesson.splits(progress)
        say.plain(splits_story(lesson, splits))
    with picture:
        chart(splits_chart(splits), "lesson.splits")


def the_day(lesson: Lesson) -> None:
    controls, picture = _step(
        "The day plays out",
        "Tasks turn done as recruits make calls. At dispatch time, the money left sends participatory workers to the "
        "tasks still open. Drag the clock, or press Play.",
        r"I_c\,|S| + I \sum_w \text{km}_w \le B",
        "Recruits' rewards and the pay for each km together stay within the budget.",
    )
    with controls:
        with say.progress_bar() as progress:
            outcome = lesson.trial.outcome("hytasker", progress)

        playing = st.session_state.get("lesson.playing", False)

        @st.fragment(run_every=0.6 if playing else None)
        def replay() -> None:
            times = lesson.clock()
            now = st.session_state.get("lesson.now")
            if now not in times:
                st.session_state["lesson.now"] = times[0]
            elif playing and now == times[-1]:
                st.session_state["lesson.playing"] = False
                st.rerun()
            elif playing:
                st.session_state["lesson.now"] = times[times.index(now) + 1]
            now = st.select_slider("Time of day", times, format_func=lambda clock: f"{clock:%H:%M}", key="lesson.now")
            _map(clock_scene(lesson, outcome, now), "lesson.day")

        st.button("Pause" if playing else "Play", on_click=_play_or_pause, args=(lesson,))
    with picture:
        replay()


def _play_or_pause(lesson: Lesson) -> None:
    st.session_state["lesson.playing"] = not st.session_state.get("lesson.playing", False)
    if st.session_state.get("lesson.now") == lesson.clock()[-1]:
        del st.session_state["lesson.now"]


def flow_network(lesson: Lesson) -> None:
    controls, picture = _step(
        "The cheapest offer wins, again and again",
        "Each worker could take any set of open tasks in their region, at the price of its shortest route. In a flow "
        "network, each step pushes one whole set along the cheapest path. Here is a corner of this scenario: up to "
        "three workers and five tasks, two tasks each.",
        r"\min_{w,\;T \subseteq \text{open}_w,\;|T| = L} \; I \cdot \text{route}(w, T)",
        "*L* is the worker's task limit, or fewer if fewer are open. When no offer is affordable, *L* falls by one.",
    )
    with controls:
        steps = lesson.tiny_dispatch()
        if not steps:
            say.note("Nobody can be sent in this scenario. Lower the opportunistic share, or raise the budget or μ.")
            return
        step = steps[_counter("Path", 1, len(steps)) - 1]
        say.plain(augmentation_story(lesson, step))
    with picture:
        chart(network_chart(lesson.campaign, step), "lesson.network")
