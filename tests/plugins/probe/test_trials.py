import math

import pytest
import skein
from plugin import everything, run
from skein.trial import BadCall, Trial


def test_all_of_the_interface():
    trial = Trial(8, [(0, 1)])
    trial.run(everything)
    assert trial.log[0] == "[0, 1] [[1, 2], None] 3 red False [0.0, 1.0]"
    assert skein.stage.props()[1] == ("text", skein.Vector(), "Here", 1, "#ff0000")
    assert skein.kernels.Network([0, 0, 0], [], [], []).distances([0]).read([1]) == [math.inf]
    law = [skein.kernels.Term(1, 0, 0)]
    assert skein.kernels.field([0, 0, 0, 1, 2, 0, 0, 1], law, 0)[0] == 2


def test_a_bad_setting_or_call_raises():
    trial = Trial(2)
    with pytest.raises(BadCall, match="spacing takes a number"):
        trial.run(run, spacing=0)
    with pytest.raises(ZeroDivisionError):
        trial.run(run, do="divide")
    assert trial.graph.position(0) is None
