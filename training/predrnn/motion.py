"""Cloud motion by pyramidal Lucas-Kanade, fitted to the whole history at once.

It has no weights and is written in torch so that it travels inside the ONNX graph.
Velocities are in frame pixels per step, on a grid of one value per patch.
"""

import torch
from torch import Tensor
from torch.nn import functional

from predrnn.fields import blur, enlarge, sample, shrink

PATCH_PX = 4
# (pixels per cell, iterations), coarse to fine.
LEVELS = ((8, 3), (4, 2), (2, 3))
# Each pair of frames counts this much as the next newer one.
RECENCY = 0.4
# Grey is scaled by this first, which brings the equations' terms near 1.
CONTRAST = 8
WINDOW_PASSES = 2
DAMPING = 0.002
# A squared mismatch of this size halves a pixel's say: it is growth or decay, not wind.
OUTLIER = 0.06


def mismatch(frames: Tensor, gaps: Tensor, velocity: Tensor) -> Tensor:
    """The normal equations for a change of velocity, shaped [batch, pair, 5, row, column]."""
    batch, count, height, width = frames.shape
    gap = gaps[:, :, None, None, None]
    offset = (-velocity[:, None] * gap).flatten(0, 1)
    older = sample(frames[:, :-1].reshape(-1, 1, height, width), offset)
    newer = frames[:, 1:].reshape(-1, 1, height, width)
    middle = functional.pad(older + newer, (1, 1, 1, 1), mode="replicate") / 4
    right = middle[:, :, 1:-1, 2:] - middle[:, :, 1:-1, :-2]
    down = middle[:, :, 2:, 1:-1] - middle[:, :, :-2, 1:-1]
    # Frames far apart match badly, so a long gap is given no more say than a short one.
    error = (older - newer) / gap.flatten(0, 1).clamp(min=0.5)
    terms = torch.cat([right * right, right * down, down * down, right * error, down * error], 1)
    terms = terms / (1 + blur(error * error) / OUTLIER)
    return terms.reshape(batch, count - 1, 5, height, width) * gap.clamp(max=1)


def by_pair(field: Tensor, pairs: int) -> Tensor:
    """Splits the batch axis again. `unflatten` would fix the frame's size in the ONNX graph."""
    return field.reshape(-1, pairs, field.shape[1], field.shape[2], field.shape[3])


def solve(equations: Tensor, damping: float = DAMPING) -> Tensor:
    xx, xy, yy, xt, yt = equations.split(1, 1)
    xx, yy = xx + damping, yy + damping
    return torch.cat([yy * xt - xy * yt, xx * yt - xy * xt], 1) / (xx * yy - xy * xy)


def spread_out(velocity: Tensor, weight: Tensor, passes: int) -> Tensor:
    """A weighted blur, which carries the wind from textured cloud into featureless sky."""
    blurred = blur(torch.cat([velocity * weight, weight], 1), passes)
    return blurred[:, :2] / blurred[:, 2:]


def estimate_motion(frames: Tensor, gaps: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The steady velocity, a broader mean of it, and each pair's evidence against it."""
    pairs = frames.shape[1] - 1
    recency = RECENCY ** torch.arange(pairs - 1, -1, -1.0)
    recency = (recency / recency.sum())[None, :, None, None, None]
    velocity = torch.zeros_like(shrink(frames[:, :2], LEVELS[0][0]))
    for cell_px, iterations in LEVELS:
        level = shrink(frames, cell_px) * CONTRAST
        if cell_px == PATCH_PX:
            velocity = enlarge(velocity)
        for _ in range(iterations):
            if cell_px < PATCH_PX:
                terms = mismatch(level, gaps, enlarge(velocity) / cell_px)
                terms = by_pair(shrink(terms.flatten(0, 1)), pairs)
            else:
                terms = mismatch(level, gaps, velocity / cell_px)
            equations = blur((terms * recency).sum(1), WINDOW_PASSES)
            weight = equations[:, :1] + equations[:, 2:3] + DAMPING
            velocity = spread_out(velocity + cell_px * solve(equations), weight, 1)

    local = blur(terms.flatten(0, 1))
    texture_strength = local[:, :1] + local[:, 2:3]
    evidence = torch.cat([solve(local, 0.005), 2 * (texture_strength + 1e-6).sqrt()], 1)
    broad = enlarge(spread_out(shrink(velocity, 4), shrink(weight, 4), 2), 4)
    return velocity, broad, by_pair(evidence, pairs)
