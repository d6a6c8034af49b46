"""A food chain of any length under a lasting change, or press (Herendeen 2004).

A `FoodChain` is a steady state and the way each level's feeding responds to its prey and to its
own crowding. A `Press` changes the resource, the cropping or the feeding. `predict` gives the
linear estimate of the new stocks, `settle` the nonlinear answer, and `simulate` the way there.
`compare` sets the two answers side by side, and `harvest_curve` finds the harvest at which the
chain collapses. Arrays have one entry a level, lowest first, and equation numbers are the paper's.
Every result has `to_frame()`, and most have `plot()`.

>>> from trophic_core import food_chain
>>> chain, more_light = food_chain.FoodChain(), food_chain.Press(resource_factor=2)
>>> food_chain.predict(chain, more_light).change.round(3).tolist()
[1.002, 0.978, 1.222]
>>> food_chain.settle(chain, more_light).response.change.round(3).tolist()
[1.002, 0.98, 1.21]
>>> food_chain.stability(chain).stable
True
"""

from trophic_core.food_chain._comparison import Comparison, compare
from trophic_core.food_chain._harvest import HarvestCurve, harvest_curve
from trophic_core.food_chain._linear import (
    Elasticities,
    Factors,
    Response,
    SingularChainError,
    Stability,
    elasticities,
    factors,
    interaction_matrix,
    predict,
    stability,
)
from trophic_core.food_chain._parameters import FoodChain, Press
from trophic_core.food_chain._simulation import Settlement, Transient, feeding, settle, simulate

__all__ = [
    "Comparison",
    "Elasticities",
    "Factors",
    "FoodChain",
    "HarvestCurve",
    "Press",
    "Response",
    "Settlement",
    "SingularChainError",
    "Stability",
    "Transient",
    "compare",
    "elasticities",
    "factors",
    "feeding",
    "harvest_curve",
    "interaction_matrix",
    "predict",
    "settle",
    "simulate",
    "stability",
]
