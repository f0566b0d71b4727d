"""The line between a user's mistake and ours."""

from tarc.version import VERSION

OUR_FAULT = f"Something went wrong in T-ARC Explorer {VERSION} itself, not in your input."


class Refusal(ValueError):
    """Input that cannot be used. Its message names the cause and the remedy.

    Pages and commands show it as it is. Any other exception is logged, and shown as OUR_FAULT.
    """
