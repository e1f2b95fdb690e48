import skein
from skein.technique import Frame, Intent

LENGTH = skein.parameter("length")


def step(frame: Frame) -> Intent:
    """Is called for each input frame."""
    hand = frame.dominant.pose
    return Intent(hand and hand.at(hand.ahead(LENGTH)), aim="tip")
