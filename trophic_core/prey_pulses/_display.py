"""What the results' `to_frame` and `plot` share. pandas and matplotlib load only when called."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

SEASON_NAMES = ("winter", "spring", "summer", "autumn")


def tidy(axes: Mapping[str, Sequence[Any]], **values: Any) -> "pd.DataFrame":
    """One row for each combination of the labels in `axes`, over which `values` broadcast."""
    import pandas as pd

    shape = tuple(map(len, axes.values()))
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    columns = {name: np.broadcast_to(value, shape).ravel() for name, value in values.items()}
    return pd.DataFrame(columns, index).reset_index()


def one_row(values: Mapping[str, Any]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([values])


def labels(names: Sequence[str], count: int) -> Sequence[Any]:
    """The names, or positions if a result was made without them."""
    return names or range(count)
