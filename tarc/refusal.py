"""The line between a user's mistake and ours."""


class Refusal(ValueError):
    """Input that cannot be used. Its message names the cause and the remedy.

    Pages and commands show it as it is. Any other exception is reported as our own fault.
    """
