import numpy as np
import pytest

from cryosheet.design import parse_design
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.design.solving.newton import Equations, close_balances
from tests.support import example


def test_steps_that_jump_between_their_two_limits_are_damped_without_a_restart():
    """On this arctangent, Newton's steps of at most a factor 1.6 go from 200 K to 320 K and back."""
    shield, evaluations = Unknown("stage", "shield"), []

    def residuals(state):
        evaluations.append(state)
        return [Residual(np.arctan((250 - state[shield]) / 20), 1.0)]

    equations = Equations(parse_design(example("storage_dewar")), [shield], residuals)
    assert close_balances(equations, {shield: 200.0}, None)[shield] == pytest.approx(250)
    assert len(evaluations) < 12
