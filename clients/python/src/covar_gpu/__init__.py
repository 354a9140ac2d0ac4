"""Bayesian VaR, CoVaR and ΔCoVaR on data frames.

    covar_gpu.fit(returns=frame, system="SP500", institutions=["GS", "JPM"], tau=[0.025, 0.05]).ranking

Each function runs the `covar` command of its name. Its arguments are that command's options, with underscores, and
`options("fit")` lists them.
"""

from ._arguments import OptionValue
from ._commands import backtest, fit, monitor, options, prepare, read_results, run
from ._events import CovarError, CovarWarning, Notice
from ._results import Results

__all__ = [
    "CovarError",
    "CovarWarning",
    "Notice",
    "OptionValue",
    "Results",
    "backtest",
    "fit",
    "monitor",
    "options",
    "prepare",
    "read_results",
    "run",
]
