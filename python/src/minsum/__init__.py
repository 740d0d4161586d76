"""Min-sum clustering with outliers, with a proof of how good the answer is."""

from ._command import MinSumError
from ._estimator import MinSumClustering, MinSumWarning

__all__ = ["MinSumClustering", "MinSumError", "MinSumWarning"]
