"""The spatiotemporal LSTM of PredRNN (Wang et al., 2017)."""

import torch
from torch import Tensor, nn

from predrnn.features import Features
from predrnn.fields import convolve

CHANNELS = 32
# The LSTM's sigmoid and tanh are straight ramps that level off here. On bytes, those cost nothing.
GATE_REACH = 2.5
NEWS_REACH = 1.25
# Of the two terms that are added up for a gate, each may go further than their sum.
TERM_REACH = 8
MEMORY_REACH = 4.0


class Conv(nn.Module):
    """A size-preserving convolution whose kernel is kept as a matrix, as Muon needs it."""

    def __init__(self, inputs: int, outputs: int, size: int = 1, dilation: int = 1) -> None:
        super().__init__()
        fan_in = size * size * inputs
        self.weight = nn.Parameter(torch.randn(outputs, fan_in) * 0.7 / fan_in**0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))
        self.kernel_shape = (outputs, size, size, inputs)
        self.dilation = dilation

    def kernel(self) -> Tensor:
        return self.weight.view(self.kernel_shape).permute(0, 3, 1, 2)

    def forward(self, features: Features) -> Tensor:
        """As a last layer: in floats, and without bounds."""
        return convolve(features.planes(), self.kernel(), self.bias, self.dilation).float()


class Hidden(Conv):
    """A convolution whose output goes on to other layers."""

    def __init__(self, inputs: int, outputs: int, size: int = 1, *, reach: float, rectified: bool = True) -> None:
        super().__init__(inputs, outputs, size)
        self.reach = reach
        self.rectified = rectified

    def forward(self, features: Features) -> Features:
        return features.convolved(self.kernel(), self.bias, self.dilation, self.reach, self.rectified)


class Gates(Conv):
    """A convolution that feeds several of a cell's gates."""

    def __init__(self, inputs: int, reaches: list[float], size: int = 1, dilation: int = 1) -> None:
        super().__init__(inputs, len(reaches) * CHANNELS, size, dilation)
        self.reaches = reaches

    def forward(self, features: Features) -> list[Features]:
        return features.gates(self.kernel(), self.bias, self.dilation, self.reaches)


def renewed(memory: Features, driven: list[Features], recurrent: list[Features]) -> Features:
    """A memory after one step. Each list holds a term of the write gate, of the keep gate and of the news."""
    write, keep = (driven[gate].plus(recurrent[gate], GATE_REACH).as_share() for gate in (0, 1))
    return keep * memory + write * driven[2].plus(recurrent[2], NEWS_REACH).as_unit()


class SpatioTemporalCell(nn.Module):
    """An LSTM with two memories: `cell` runs along time, `memory` zigzags through the layers.

    The input's gates are 1x1, which halves the cost: what feeds a cell has already looked around.
    There is no layer norm, because a tile's statistics would leak into its forecast as seams.
    """

    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.from_input = Gates(CHANNELS, [TERM_REACH] * 7)
        self.from_hidden = Gates(CHANNELS, [TERM_REACH] * 4, 3, dilation)
        self.from_memory = Gates(CHANNELS, [TERM_REACH] * 3, 3, dilation)
        self.from_both = Gates(2 * CHANNELS, [TERM_REACH, NEWS_REACH])
        with torch.no_grad():
            # The forget gates start mostly open.
            self.from_hidden.bias[CHANNELS : 2 * CHANNELS] = 1
            self.from_memory.bias[CHANNELS : 2 * CHANNELS] = 1

    def forward(self, below: Features, hidden: Features, cell: Features, memory: Features) -> tuple[Features, ...]:
        driven, recurrent = self.from_input(below), self.from_hidden(hidden)
        cell = renewed(cell, driven[:3], recurrent[:3])
        memory = renewed(memory, driven[4:], self.from_memory(memory))
        show_both, both = self.from_both(cell.beside(memory))
        show = (driven[3] + recurrent[3]).plus(show_both, GATE_REACH).as_share()
        return show * both.as_unit(), cell, memory


class CellStack(nn.ModuleList):
    """Cells on top of each other. Their states are each one's hidden and cell state, then the zigzag memory."""

    def __init__(self, dilations: tuple[int, ...]) -> None:
        super().__init__(SpatioTemporalCell(dilation) for dilation in dilations)
        self.reaches: list[float] = [1.0, MEMORY_REACH] * len(dilations) + [MEMORY_REACH]

    def forward(self, below: Features, states: list[Features]) -> list[Features]:
        """One time step up the stack, from zeros if there are no states. Each layer adds to the next one's input."""
        states = states or [below.zeros(reach) for reach in self.reaches]
        memory = states[-1]
        updated: list[Features] = []
        for index, layer in enumerate(self):
            if updated:
                below = below + updated[-2]
            hidden, cell, memory = layer(below, states[2 * index], states[2 * index + 1], memory)
            updated += [hidden, cell]
        return [*updated, memory]
