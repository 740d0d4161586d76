"""Min-sum clustering with outliers, with a proof of how good the answer is."""

from ._command import MinSumError
from ._estimator import MinSumClustering, MinSumInfeasible, MinSumWarning
from ._prove import Proved, prove
from ._verbs import certify, sweep
from ._worst_case import WorstCase, WorstCaseUndecided, worst_case

__all__ = [
    "MinSumClustering",
    "MinSumError",
    "MinSumInfeasible",
    "MinSumWarning",
    "Proved",
    "WorstCase",
    "WorstCaseUndecided",
    "certify",
    "prove",
    "sweep",
    "worst_case",
]
