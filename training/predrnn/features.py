"""What the network's layers hand to each other, and the arithmetic that they do on it.

Every feature stays within a fixed reach of zero, in training as in use. So the exported network can hold each in a
byte (see quantised.py), whatever frames it was trained on and with no calibration.
"""

from dataclasses import dataclass, replace
from typing import Self

import torch
from torch import Tensor
from torch.nn import functional

from predrnn.fields import convolve, sample


@dataclass(frozen=True)
class Features:
    """Floats shaped [batch, channel, row, column], from -reach to reach."""

    values: Tensor
    reach: float
    # None is below zero, so that a byte has twice the levels for the rest.
    rectified: bool = False

    @classmethod
    def of(cls, planes: list[Tensor], reach: float) -> Self:
        values = torch.cat(planes, 1).contiguous(memory_format=torch.channels_last)
        return cls(functional.hardtanh(values, -reach, reach), reach)

    def planes(self) -> Tensor:
        return self.values

    def zeros(self, reach: float) -> Self:
        return replace(self, values=torch.zeros_like(self.values), reach=reach)

    def convolved(self, kernel: Tensor, bias: Tensor, dilation: int, reach: float, rectified: bool) -> Self:
        sums = convolve(self.values, kernel, bias, dilation)
        return type(self)(functional.hardtanh(sums, 0 if rectified else -reach, reach), reach, rectified)

    def gates(self, kernel: Tensor, bias: Tensor, dilation: int, reaches: list[float]) -> list[Self]:
        """A convolution's output in equal groups of channels, one for each reach."""
        groups = zip(convolve(self.values, kernel, bias, dilation).chunk(len(reaches), 1), reaches, strict=True)
        return [type(self)(functional.hardtanh(sums, -reach, reach), reach) for sums, reach in groups]

    def plus(self, other: Self, reach: float) -> Self:
        return type(self)(functional.hardtanh(self.values + other.values, -reach, reach), reach)

    def __add__(self, other: Self) -> Self:
        return self.plus(other, max(self.reach, other.reach))

    def __mul__(self, other: Self) -> Self:
        return type(self)(self.values * other.values, self.reach * other.reach)

    def as_share(self) -> Self:
        """Maps the reach onto 0 to 1."""
        return type(self)(self.values / (2 * self.reach) + 0.5, 1, rectified=True)

    def as_unit(self) -> Self:
        """Maps the reach onto -1 to 1."""
        return type(self)(self.values / self.reach, 1)

    def beside(self, *others: Self) -> Self:
        """All their channels together."""
        parts = (self, *others)
        return type(self)(torch.cat([part.values for part in parts], 1), max(part.reach for part in parts))

    @classmethod
    def packed(cls, parts: list[Self]) -> Tensor:
        """Features of one width in a single tensor, to go from step to step. Their reaches are not kept."""
        return torch.cat([part.values for part in parts], 1)

    @classmethod
    def unpacked(cls, pack: Tensor, reaches: list[float], width: int) -> list[Self]:
        return [cls(part, reach) for part, reach in zip(pack.split(width, 1), reaches, strict=True)]

    @classmethod
    def carried(cls, pack: Tensor, offset_px: Tensor) -> Tensor:
        """`sample` for packed features."""
        moved = sample(pack.float().contiguous(), offset_px)
        return moved.to(pack.dtype).contiguous(memory_format=torch.channels_last)
