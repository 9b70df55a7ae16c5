"""Four scenarios to teach with: one in which mixing pays, two in which it does not, and that of the HyTasker paper.

Mixing is to split a budget between recruits, who sense in passing, and workers who are sent on routes. γ (`gamma`) is
the share of people who can be recruited, and the rest can be sent. `mu` is the share of the rest who accept a route.
"""

from dataclasses import dataclass, replace

from hytasker_core.model.settings import DEFAULTS, Settings
from hytasker_core.synthetic.samples import Sample


@dataclass(frozen=True)
class Example:
    """A bundled data set and settings, with the words that the app shows for them."""

    title: str
    cause: str
    """One sentence on why it turns out as it does, whatever the seed."""
    chosen_how: str
    """How its settings were picked, so that a reader can judge how typical it is."""
    sample: Sample
    settings: Settings


EXAMPLES = {
    "mixing": Example(
        title="Mixing pays",
        cause="Few people can be sent and recruits keep to their own ways, so each kind does what the other misses.",
        chosen_how=(
            "γ is 0.9, not the paper's 0.6. At this budget, it is the slider's stop at which recruits only and sent "
            "workers only are most nearly level over 24 seeds. The budget was set by hand, and the seed is 0."
        ),
        sample=Sample.TOWN,
        settings=Settings(budget=300, gamma=0.9),
    ),
    "sending": Example(
        title="Sending is enough",
        cause="So many people can be sent that most tasks already have one standing there.",
        chosen_how="It is the first example with γ set by hand to 0.3.",
        sample=Sample.TOWN,
        settings=Settings(budget=300, gamma=0.3),
    ),
    "recruiting": Example(
        title="Recruits are enough",
        cause="With a large crowd to choose from and the money for a hundred, a recruit passes nearly every task.",
        chosen_how="The workers, γ and the budget were raised by hand until recruits alone did nearly all tasks.",
        sample=Sample.TOWN,
        settings=Settings(budget=1000, gamma=0.95, workers=800),
    ),
    "paper": Example(
        title="The paper's setting",
        cause="Money and people to send are plenty here, so sending alone does nearly every task.",
        chosen_how=(
            "These are the settings of the paper's map figure. Its data is not public, so the people are synthetic."
        ),
        sample=Sample.ABIDJAN,
        settings=Settings(budget=800, tasks=60, workers=300, gamma=0.6, mu=1),
    ),
}
OPENING_EXAMPLE = EXAMPLES["mixing"]
"""The example that the app opens on."""


def example_of(sample: Sample, settings: Settings) -> str | None:
    """The name of the example that has this data set and these settings, whatever the seed. None if there is none."""
    with_default_seed = replace(settings, seed=DEFAULTS.seed)
    for name, example in EXAMPLES.items():
        if example.sample == sample and example.settings == with_default_seed:
            return name
    return None
