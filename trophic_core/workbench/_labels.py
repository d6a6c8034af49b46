"""Users' names as labels in a picture."""

_LABEL_LENGTH = 32


def shortened(name: str) -> str:
    """A name that fits in a legend or beside an axis."""
    return name if len(name) <= _LABEL_LENGTH else name[: _LABEL_LENGTH - 1] + "…"
