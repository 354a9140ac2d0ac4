"""These tests run on the installed wheel, with its `covar` on the PATH. clients/check sets that up."""

from typing import Any

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def market() -> pd.DataFrame:
    """Weekly returns of an index and two firms."""
    random = np.random.default_rng(1)
    returns = random.normal(size=(200, 1)) + random.normal(size=(200, 3))
    dates = pd.DatetimeIndex(list(pd.date_range("2015-01-02", periods=200, freq="7D")), name="date")
    return pd.DataFrame(returns, index=dates, columns=["INDEX", "A", "B"])


@pytest.fixture
def quick() -> dict[str, Any]:
    """Options for short chains."""
    return {"chains": 4, "warmup": 50, "draws": 50, "no_report": True}
