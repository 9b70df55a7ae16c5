"""The use cases that the three fronts share: the library, the commands and the pages.

A service takes typed values and gives a result with its issues. It prints nothing, raises no Python warnings, and
leaves the wording of remedies to the front. Each module's `__all__` names its use cases, and the types and constants
that a front needs in order to call them. Fronts reach the engine through these alone.
"""
