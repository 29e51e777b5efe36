"""Reads the .pt files of this release and of earlier ones."""

import re
from pathlib import Path

import torch
from torch import nn


def load_weights(model: nn.Module, path: Path) -> None:
    weights = torch.load(path)
    if "survey.0.weight" in weights:
        # Release 0.1.0 numbered each ReLU as a layer, and had a coarse branch that gave only a constant.
        weights = {
            re.sub(r"\.([24])\.", lambda found: f".{int(found[1]) // 2}.", name): values
            for name, values in weights.items()
            if not name.startswith("survey.")
        }
    model.load_state_dict(weights)
