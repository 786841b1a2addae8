"""The paths by which users' pickles name our classes. No code imports this module.

A pickle stores each class's module, so these must resolve for good, wherever the class is defined:

    nx_nishimori.Communities
    nx_nishimori.api.Transitions
    nx_nishimori.story.relations.Relations and nx_nishimori.story.triangles.Balance
    nx_nishimori.theory.laws.Gaussian and Signs, and nx_nishimori.theory.predictions.Spectrum

A class that lives elsewhere sets `__module__` to its path above, so that the list does not grow.
Only the two under `story` have no module of their own, and this one stands in for both.
"""

import sys

from .describe.balance import Balance
from .describe.relations import Relations

__all__ = ["Balance", "Relations"]

sys.modules[f"{__name__}.relations"] = sys.modules[f"{__name__}.triangles"] = sys.modules[__name__]
