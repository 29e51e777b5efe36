"""Exports trained weights to ONNX, and records what PyTorch makes of synthetic frames for the tests to hold it to."""

import argparse
import base64
import json
from pathlib import Path

import numpy as np
import torch
from predrnn.clips import cut_clips
from predrnn.export import Network, example_inputs, export_onnx
from predrnn.footage import KM_PER_DEG, Footage
from predrnn.model import PredRNN
from predrnn.plain import PlainPredRNN
from predrnn.weights import load_weights
from torch import Tensor

SIZE_PX = 48
PIXEL_DEG = 0.125
NORTH, WEST = 24, 126
STEP_MINUTES = 60
STEPS = 3
NOW_MINUTES = 25_400_610


def encoded(values: Tensor, dtype: str) -> str:
    return base64.b64encode(values.numpy().astype(dtype).tobytes()).decode()


@torch.no_grad()
def fixture_of(model: Network) -> dict[str, object]:
    """The frames pass through the training code, so the tests also catch TypeScript feeding the model otherwise."""
    example = example_inputs(SIZE_PX, SIZE_PX)
    grey = (example.frames[0] * 255).round().byte()
    minutes = NOW_MINUTES - STEP_MINUTES * example.age_steps[0].double().numpy()
    offsets_deg = (np.arange(SIZE_PX) + 0.5) * PIXEL_DEG
    # One more frame, three steps on, leaves just one clip that can be cut.
    footage = Footage(
        name="synthetic",
        grey=torch.cat([grey, grey[-1:]]).numpy(),
        missing=np.zeros((len(grey) + 1, SIZE_PX, SIZE_PX), bool),
        minutes=np.append(minutes, NOW_MINUTES + STEPS * STEP_MINUTES),
        held_out=np.arange(len(grey) + 1) == len(grey),
        latitudes_deg=NORTH - offsets_deg,
        longitudes_deg=WEST + offsets_deg,
        cadence_minutes=STEP_MINUTES,
        pixel_km=PIXEL_DEG * KM_PER_DEG,
        share=1,
    )
    clips = cut_clips(footage, STEP_MINUTES, 1, SIZE_PX, np.random.default_rng(0), validating=True)
    forecast, spread = model(clips.inputs, STEPS)
    side_deg = SIZE_PX * PIXEL_DEG
    return {
        "bounds": {"south": NORTH - side_deg, "north": NORTH, "west": WEST, "east": WEST + side_deg},
        "cadenceMinutes": STEP_MINUTES,
        "sizePx": SIZE_PX,
        "steps": STEPS,
        "frames": [
            {"timeMs": int(minute) * 60_000, "grey": encoded(frame, "u1")}
            for minute, frame in zip(minutes, grey, strict=True)
        ],
        "grey": encoded(forecast, "<f4"),
        "spread": encoded(spread, "<f4"),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path, help="a .pt file; the .onnx file is written beside it")
    parser.add_argument("--fixture", type=Path, help="the JSON file to write for the tests")
    parser.add_argument("--plain", action="store_true", help="the weights are of the paper's plain PredRNN")
    options = parser.parse_args()
    model = PlainPredRNN() if options.plain else PredRNN()
    load_weights(model, options.weights)
    export_onnx(model, options.weights.with_suffix(".onnx"))
    if options.fixture:
        options.fixture.write_text(json.dumps(fixture_of(model), indent=2) + "\n")


if __name__ == "__main__":
    main()
