"""Min-sum clustering with outliers, with a proof of how good the answer is."""

from ._command import MinSumError
from ._estimator import MinSumClustering, MinSumWarning
from ._worst_case import WorstCase, WorstCaseUndecided, worst_case

__all__ = ["MinSumClustering", "MinSumError", "MinSumWarning", "WorstCase", "WorstCaseUndecided", "worst_case"]
