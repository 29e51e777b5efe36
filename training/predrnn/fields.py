"""Resampling of fields shaped [batch, channel, row, column]. Offsets are (right, down)."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from predrnn.operators import operator

# Positions stop this far short of the last pixel, so that every one has a neighbour below and to the right.
EDGE_PX = 0.001


def pixel_centres(field: Tensor) -> Tensor:
    """The (column, row) of each pixel's centre, shaped [1, 2, row, column]."""
    rows = torch.arange(field.shape[2], dtype=torch.float32) + 0.5
    columns = torch.arange(field.shape[3], dtype=torch.float32) + 0.5
    return torch.stack(torch.meshgrid(columns, rows, indexing="xy"))[None]


def sampling_grid(offset_px: Tensor) -> Tensor:
    """Where each offset points, on a scale that runs from -1 to 1 across the field."""
    centres = pixel_centres(offset_px)
    size = centres[:, :, -1:, -1:] + 0.5
    return (centres + offset_px) * (2 / size) - 1


def corners(offset_px: Tensor) -> tuple[list[Tensor], Tensor, Tensor]:
    """The flat indices of the four pixels round where each offset points, and how far across and down it is."""
    _, _, rows, columns = (torch.as_tensor(size).float() for size in offset_px.shape)
    right, down = offset_px.split([1, 1], 1)
    x = (right + torch.arange(columns)).clamp(torch.zeros(()), columns - (1 + EDGE_PX))
    y = (down + torch.arange(rows)[:, None]).clamp(torch.zeros(()), rows - (1 + EDGE_PX))
    left, top = x.floor(), y.floor()
    upper = (top * columns + left).int()
    lower = upper + columns.int()
    return [upper, upper + 1, lower, lower + 1], x - left, y - top


def sample(field: Tensor, offset_px: Tensor) -> Tensor:
    """The field's value at each pixel plus its offset; past the edge, the edge's value."""
    if not torch.onnx.is_in_onnx_export():
        grid = sampling_grid(offset_px).permute(0, 2, 3, 1)
        return functional.grid_sample(field, grid, padding_mode="border", align_corners=False)
    # ONNX Runtime gathers the four corners in a third of the time that its GridSample takes.
    indices, across, down = corners(offset_px)
    channels = int(field.shape[1])
    pixels = rows_joined(field)
    top_left, top_right, bottom_left, bottom_right = (
        pixels.gather(2, rows_joined(torch.cat([index] * channels, 1))).reshape_as(field) for index in indices
    )
    top = top_left + (top_right - top_left) * across
    bottom = bottom_left + (bottom_right - bottom_left) * across
    return top + (bottom - top) * down


def rows_joined(field: Tensor) -> Tensor:
    """`flatten(2)`, which would export as six operators."""
    return operator("Reshape", field.flatten(2), field, np.array([0, 0, -1]))


def patches(field: Tensor, size: int) -> Tensor:
    """Turns each square of a single plane into one pixel of many channels."""
    if not torch.onnx.is_in_onnx_export():
        return functional.pixel_unshuffle(field, size)
    return operator("SpaceToDepth", functional.pixel_unshuffle(field, size), field, blocksize_i=size)


def convolve(field: Tensor, kernel: Tensor, bias: Tensor, dilation: int) -> Tensor:
    """Keeps the size, with zeros past the edge."""
    return functional.conv2d(field, kernel, bias, 1, dilation * (int(kernel.shape[2]) // 2), dilation)


def blur(field: Tensor, passes: int = 1) -> Tensor:
    """Repeated 3x3 means, which approach a Gaussian of variance 2/3 per pass."""
    for _ in range(passes):
        field = functional.avg_pool2d(field, 3, 1, 1, count_include_pad=False)
    return field


def shrink(field: Tensor, factor: int = 2) -> Tensor:
    return functional.avg_pool2d(field, factor)


def enlarge(field: Tensor, factor: float = 2) -> Tensor:
    return functional.interpolate(field, scale_factor=float(factor), mode="bilinear")
