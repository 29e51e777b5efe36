"""The arithmetic of features.py in bytes, for export. It only writes ONNX Runtime's operators; it computes nothing."""

from dataclasses import replace
from typing import Self

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from predrnn.features import Features
from predrnn.fields import corners
from predrnn.operators import Argument, operator

DOMAIN = "com.microsoft"
LEVELS = 256
# Without VNNI, x86 adds pairs of products in 16 bits. Weights of 7 bits cannot overflow those; weights of 8 can.
LARGEST_WEIGHT = 63
# The fast convolution reads channels in fours.
CHANNEL_GROUP = 4


def coding(reach: float, rectified: bool = False) -> tuple[np.float32, np.uint8]:
    """What one level is worth, and the level that stands for zero."""
    if rectified:
        return np.float32(reach / LEVELS), np.uint8(0)
    return np.float32(2 * reach / LEVELS), np.uint8(LEVELS // 2)


def to_bytes(values: Tensor, reach: float, rectified: bool = False) -> Tensor:
    return operator("QuantizeLinear", values.byte(), values, *coding(reach, rectified))


class Bytes(Features):
    """Bytes shaped [1, row, column, channel]."""

    @property
    def coded(self) -> tuple[Argument, ...]:
        return self.values, *coding(self.reach, self.rectified)

    def combined(self, name: str, other: Self, reach: float) -> Self:
        values = operator(f"{DOMAIN}::{name}", self.values, *self.coded, *other.coded, *coding(reach))
        return type(self)(values, reach)

    @classmethod
    def of(cls, planes: list[Tensor], reach: float) -> Self:
        # A kernel gives the filling no weight, so any plane will do.
        filling = [planes[-1][:, :1]] * (-sum(int(plane.shape[1]) for plane in planes) % CHANNEL_GROUP)
        return cls(to_bytes(torch.cat([*planes, *filling], 1), reach).permute(0, 2, 3, 1), reach)

    def planes(self) -> Tensor:
        levels = self.values.permute(0, 3, 1, 2)
        return operator("DequantizeLinear", levels.float(), levels, *self.coded[1:])

    def zeros(self, reach: float) -> Self:
        return replace(self, values=torch.full_like(self.values, LEVELS // 2), reach=reach)

    def convolved(self, kernel: Tensor, bias: Tensor, dilation: int, reach: float, rectified: bool) -> Self:
        weights = kernel.detach().numpy()
        outputs, inputs, size, _ = weights.shape
        weights = np.pad(weights, [(0, 0), (0, -inputs % CHANNEL_GROUP), (0, 0), (0, 0)])
        # The floor keeps the bias of a channel with next to no weights within 32 bits.
        steps = np.abs(weights).max((1, 2, 3)).clip(min=1e-3) / LARGEST_WEIGHT
        values = operator(
            f"{DOMAIN}::QLinearConv",
            self.values.new_zeros(*self.values.shape[:3], outputs),
            *self.coded,
            (weights / steps[:, None, None, None]).round().astype(np.int8),
            steps,
            np.int8(0),
            *coding(reach, rectified),
            (bias.detach().numpy() / steps / coding(self.reach, self.rectified)[0]).round().astype(np.int32),
            channels_last_i=1,
            dilations_i=[dilation] * 2,
            pads_i=[dilation * (size // 2)] * 4,
        )
        return type(self)(values, reach, rectified)

    def gates(self, kernel: Tensor, bias: Tensor, dilation: int, reaches: list[float]) -> list[Self]:
        """One convolution for each group, which spares splitting a wide one's output."""
        groups = zip(kernel.chunk(len(reaches)), bias.chunk(len(reaches)), reaches, strict=True)
        return [self.convolved(weights, biases, dilation, reach, False) for weights, biases, reach in groups]

    def plus(self, other: Self, reach: float) -> Self:
        return self.combined("QLinearAdd", other, reach)

    def __mul__(self, other: Self) -> Self:
        return self.combined("QLinearMul", other, self.reach * other.reach)

    def as_share(self) -> Self:
        return replace(self, reach=1, rectified=True)

    def as_unit(self) -> Self:
        return replace(self, reach=1)

    def beside(self, *others: Self) -> Self:
        parts = [self, *others]
        reach = max(part.reach for part in parts)
        coded = [argument for part in parts for argument in part.coded]
        values = operator(f"{DOMAIN}::QLinearConcat", self.packed(parts), *coding(reach), *coded, axis_i=3)
        return type(self)(values, reach)

    @classmethod
    def packed(cls, parts: list[Self]) -> Tensor:
        return torch.cat([part.values for part in parts], 3)

    @classmethod
    def unpacked(cls, pack: Tensor, reaches: list[float], width: int) -> list[Self]:
        parts = pack.split([width] * len(reaches), 3)
        return [cls(part, reach) for part, reach in zip(parts, reaches, strict=True)]

    @classmethod
    def carried(cls, pack: Tensor, offset_px: Tensor) -> Tensor:
        """A weighted mean is the same on any scale, so all the channels go together."""
        indices, across, down = corners(offset_px)
        weights = [tall * wide for tall in (1 - down, down) for wide in (1 - across, across)]
        pixels = pack.reshape(-1, int(pack.shape[3]))
        first, *rest = (
            cls(functional.embedding(index.squeeze(1), pixels), 1)
            * cls(to_bytes(weight, 1, True).squeeze(1).unsqueeze(3), 1, True)
            for index, weight in zip(indices, weights, strict=True)
        )
        return sum(rest, first).values
