"""The errors that agcat raises on purpose."""


class AgcatError(ValueError):
    """Bad input. The message names the cause and the mend."""


class LimitError(AgcatError):
    """The request is past one of the documented limits."""


class CurveError(AgcatError):
    """A curve's definition fails its checks; ``problems`` lists the conditions that fail."""

    def __init__(self, label: str, problems: list[str]) -> None:
        super().__init__(label, problems)
        self.label = label
        self.problems = problems

    def __str__(self) -> str:
        return (
            f"{self.label} fails its checks: {self.problems[0]}.\n"
            f"Run `agcat plugin check {self.label}` for every failed condition, and mend its definition."
        )


def quoted(text: str, width: int = 60) -> str:
    """A user's text as it appears in a message: quoted, on one line, and cut if it is long."""
    return repr(text if len(text) <= width else text[:width] + "…")
