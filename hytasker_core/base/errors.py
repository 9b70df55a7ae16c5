"""The errors that users are meant to see."""

from hytasker_core.base.issues import Issue, Notice


class HyTaskerError(ValueError):
    """Bad input. The message is plain text that names the cause and the fix. `issue` adds any remedies."""

    def __init__(self, issue: Notice = "", *details: object) -> None:
        super().__init__(str(issue), *details)
        self.issue = issue if isinstance(issue, Issue) else Issue("bad-input", issue)


class QuestionError(HyTaskerError):
    """The input files can be read in more than one way. `issue.answers` holds the readings to choose from."""
