import numpy as np
import pytest

from tempomatch.solvers.gains import Gains


@pytest.mark.parametrize(
    ("weights", "values", "unit"),
    [
        ([30, 45, 15], [2, 3, 1], 15),
        ([0.1 + 0.2, 0.3, 1.05], [2, 2, 7], 0.15),
        ([10**9, 1], [10**9, 1], 1),
        ([np.pi, np.pi], [1, 1], np.pi),
    ],
)
def test_multiples_of_one_amount_become_whole_gains(weights, values, unit):
    gains = Gains.of(np.array(weights, dtype=float))
    assert (gains.values.tolist(), gains.unit, gains.is_whole) == (values, unit, True)


@pytest.mark.parametrize("weights", [[1e15, 1], [np.pi, 1], [1e-300, 3e-301], [1e308, 3e307]])
def test_other_weights_are_scaled_without_rounding(weights):
    gains = Gains.of(np.array(weights))
    assert not gains.is_whole
    assert (gains.values * gains.unit).tolist() == weights


def test_only_gains_that_are_not_whole_have_a_tolerance():
    whole, other = Gains.of(np.array([1.0, 2])), Gains.of(np.array([1, np.pi]))
    assert whole.tightened(np.array([1e10 + 0.9, 1e10 + 1]), 1e10).tolist() == [1e10, 1e10 + 1]
    assert other.tightened(np.array([1e10 + 9, 1e10 + 11]), 1e10).tolist() == [1e10, 1e10 + 11]
