"""What the synthesis shares: one rule for who controls a prey, and the experiments that test it.

A `Balance` predicts the ratio of top-down to bottom-up control from a system's flows and feeding.
The functions that end in `elasticities` measure it, by changing a model and finding its new state.

>>> from trophic_core import food_chain
>>> from trophic_core.papers import synthesis
>>> chain = food_chain.FoodChain(cropping=0)
>>> found = food_chain.elasticities(chain)
>>> computed = float(found.top_loss[1] / found.resource[1])
>>> round(synthesis.chain_balance(chain).ratio, 6), round(computed, 6)
(0.18, 0.18)
"""

from trophic_core.papers.synthesis._balance import Balance, chain_balance, two_prey_balance
from trophic_core.papers.synthesis._elasticities import (
    cod_and_sprat_elasticities,
    elasticities,
    flounder_elasticities,
    two_prey_elasticities,
)

__all__ = [
    "Balance",
    "chain_balance",
    "cod_and_sprat_elasticities",
    "elasticities",
    "flounder_elasticities",
    "two_prey_balance",
    "two_prey_elasticities",
]
