from plugin import run
from skein import Vector
from skein.trial import Trial


def test_the_third_of_five_vertices_goes_to_2_4_3() -> None:
    trial = Trial(5, [(0, 1), (1, 2)])
    trial.run(run, spacing=10)
    assert trial.graph.position(2) == Vector(20, 40, 30)
