"""The two ways a run can fail. Each message is whole and fit to show to the user."""

PARDISO_CURE = 'For mesh.solver = "pardiso", on x86 alone: python -m pip install pypardiso'


class InputError(ValueError):
    """The input is wrong. The message names the place and the cure."""


class AnalysisError(RuntimeError):
    """The input was accepted, but the analysis could not be finished."""


class TooLarge(AnalysisError):
    """The model is beyond the machine's memory, or the limit on unknowns."""


class OutOfRange(InputError):
    """A value lies outside what a published method covers. The message names the range."""


class UnknownKey(InputError):
    """A file holds a key that this release does not know."""
