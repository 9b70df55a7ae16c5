"""Four scenarios to teach with: one in which mixing pays, two in which it does not, and the paper's own."""

from dataclasses import dataclass, replace

from hytasker_core.model.settings import DEFAULTS, Settings
from hytasker_core.synthetic.samples import Sample


@dataclass(frozen=True)
class Example:
    title: str
    cause: str
    """One sentence on why it turns out as it does, whatever the seed."""
    chosen_how: str
    sample: Sample
    settings: Settings


EXAMPLES = {
    "mixing": Example(
        "Mixing pays",
        "Few people can be sent and recruits keep to their own ways, so each kind does what the other misses.",
        "γ is 0.9, not the paper's 0.6. At this budget, it is the slider's stop at which recruits only and sent "
        "workers only are most nearly level over 24 seeds. The budget was set by hand, and the seed is 0.",
        Sample.TOWN,
        Settings(budget=300, gamma=0.9),
    ),
    "sending": Example(
        "Sending is enough",
        "So many people can be sent that most tasks already have one standing there.",
        "It is the first example with γ set by hand to 0.3.",
        Sample.TOWN,
        Settings(budget=300, gamma=0.3),
    ),
    "recruiting": Example(
        "Recruits are enough",
        "With a large crowd to choose from and the money for a hundred, a recruit passes nearly every task.",
        "The workers, γ and the budget were raised by hand until recruits alone did nearly all tasks.",
        Sample.TOWN,
        Settings(budget=1000, gamma=0.95, workers=800),
    ),
    "paper": Example(
        "The paper's setting",
        "Money and people to send are plenty here, so sending alone does nearly every task.",
        "These are the settings of the paper's map figure. Its data is not public, so the people are synthetic.",
        Sample.ABIDJAN,
        Settings(budget=800, tasks=60, workers=300, gamma=0.6, mu=1),
    ),
}
OPENING_EXAMPLE = EXAMPLES["mixing"]


def example_of(sample: Sample, settings: Settings) -> str | None:
    """The name of the example that these are, with any seed."""
    unseeded = replace(settings, seed=DEFAULTS.seed)
    return next((name for name, one in EXAMPLES.items() if (one.sample, one.settings) == (sample, unseeded)), None)
