"""PredRNN as Gu et al. use it: stacked ST-LSTMs that read pixels and write pixels, with no flow and no warping."""

from typing import NamedTuple

from torch import Tensor
from torch.nn import functional

from predrnn.cell import CHANNELS, CellStack, Conv, Hidden
from predrnn.features import Features
from predrnn.fields import enlarge, patches
from predrnn.model import HISTORY_FRAMES, Forecaster, Inputs, centred
from predrnn.motion import PATCH_PX

# Three layers bring it near the bundled model's size.
DILATIONS = (1, 1, 2)
PATCH_PIXELS = PATCH_PX**2
# Its features make the picture itself, so they stay floats, with bounds too wide to matter.
REACH = 100


class State(NamedTuple):
    recurrent: Tensor  # the cells' states, packed
    frame: Tensor  # the newest frame, and then each prediction in turn


class PlainPredRNN(Forecaster[tuple[()], State]):
    """It reads only the frames: it knows nothing of their ages, the time of day or the place."""

    def __init__(self) -> None:
        super().__init__()
        self.read = Hidden(PATCH_PIXELS, CHANNELS, 3, reach=REACH, rectified=False)
        self.cells = CellStack(DILATIONS)
        self.write = Conv(CHANNELS, PATCH_PIXELS + 1, 3)

    def recur(self, frame: Tensor, states: list[Features]) -> tuple[Features, list[Features]]:
        """One time step up the stack. Each layer adds to its input, so that a short training can pass detail on."""
        below = self.read(Features.of([patches(centred(frame), PATCH_PX)], REACH))
        updated = self.cells(below, states)
        return sum(updated[:-1:2], below), updated

    def encode(self, inputs: Inputs) -> tuple[tuple[()], State]:
        """Reads all of the history but the newest frame, which the first step reads."""
        states: list[Features] = []
        for index in range(HISTORY_FRAMES - 1):
            _, states = self.recur(inputs.frames[:, index : index + 1], states)
        return (), State(Features.packed(states), inputs.frames[:, -1:])

    def step(self, _inputs: Inputs, _scene: tuple[()], state: State) -> tuple[State, Tensor, Tensor]:
        """Predicts the next frame's grey and its expected error."""
        top, states = self.recur(state.frame, Features.unpacked(state.recurrent, self.cells.reaches, CHANNELS))
        pixels, spread = self.write(top).contiguous().split([PATCH_PIXELS, 1], 1)
        grey = functional.pixel_shuffle(pixels, PATCH_PX) / 3 + 0.35
        return (
            State(Features.packed(states), grey),
            grey,
            enlarge(functional.softplus(2 * spread) / 8 + 0.004, PATCH_PX),
        )
