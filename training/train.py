"""Trains the cloud forecaster, or fine-tunes it on a mission's frames, and exports it to ONNX."""

import argparse
import csv
import math
import sys
import time
from pathlib import Path

import numpy as np
import torch
from predrnn.clips import Clips, base_step_minutes, cut_clips, training_clips
from predrnn.export import Network, export_onnx
from predrnn.footage import Footage, load_corpus
from predrnn.loss import forecast_loss
from predrnn.model import PredRNN
from predrnn.plain import PlainPredRNN
from predrnn.weights import load_weights
from torch import Tensor
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

BATCH_CLIPS = 4
CLIP_PX = 112
VALIDATION_CLIPS = 24
VALIDATION_PX = 192
MOST_VALIDATIONS = 20
WARM_UP_UPDATES = 40
BUNDLED_WEIGHTS = Path(__file__).parent.parent / "models" / "predrnn.pt"
BFLOAT16 = torch.cpu._is_avx512_bf16_supported()


def loss_of(model: Network, clips: Clips) -> Tensor:
    with torch.autocast("cpu", enabled=BFLOAT16):
        grey, spread = model(clips.inputs, clips.future.shape[1])
    return forecast_loss(grey, spread, clips)


@torch.no_grad()
def error_by_step(model: torch.nn.Module, clips: Clips) -> list[float]:
    grey, _ = model(clips.inputs, clips.future.shape[1])
    errors: list[float] = (grey.clamp(0, 1) - clips.future).square().nanmean((0, 2, 3)).tolist()
    return errors


def optimisers_for(model: Network, rate: float) -> list[torch.optim.Optimizer]:
    """Muon for the hidden kernels, since it learns more per update; Adam for the rest."""
    hidden = [p for p in model.parameters() if p.ndim == 2 and len(p) >= 32]
    others = [p for p in model.parameters() if p.ndim < 2 or len(p) < 32]
    return [
        torch.optim.Muon(hidden, rate, weight_decay=0.03, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, rate / 2, betas=(0.9, 0.99), weight_decay=0),
    ]


def train(model: Network, corpus: list[Footage], options: argparse.Namespace) -> None:
    """Leaves in the checkpoint the averaged weights that validated best, the first included."""
    rng = np.random.default_rng(0)
    validation = {
        f.name: cut_clips(f, base_step_minutes(f), VALIDATION_CLIPS, VALIDATION_PX, rng, True) for f in corpus
    }
    rng = np.random.default_rng(options.seed)
    average = AveragedModel(model, multi_avg_fn=get_ema_multi_avg_fn(0.99))
    optimisers = optimisers_for(model, options.rate)
    stages = min(MOST_VALIDATIONS, max(1, math.ceil(options.minutes / 2)))
    update, minutes, best = 0, 0.0, np.inf
    with options.out.with_suffix(".csv").open("w", newline="", buffering=1) as file:
        log = csv.writer(file, lineterminator="\n")
        log.writerow(["update", "minutes", "frames", "leadMinutes", "mse"])
        for stage in range(stages + 1):
            while minutes < options.minutes * stage / stages:
                started = time.thread_time()
                update += 1
                # Warms up, holds, then falls in a line to nothing as time runs out.
                pace = min(update / WARM_UP_UPDATES, 1, 1.4 * (1 - minutes / options.minutes))
                model.zero_grad()
                loss_of(model, training_clips(corpus, BATCH_CLIPS, CLIP_PX, rng)).backward()
                torch.nn.utils.clip_grad_norm_(model.parameters(), 0.05, error_if_nonfinite=True)
                for optimiser in optimisers:
                    optimiser.param_groups[0]["lr"] = optimiser.defaults["lr"] * pace
                    optimiser.step()
                average.update_parameters(model)
                minutes += (time.thread_time() - started) / 60

            errors = {name: error_by_step(average, clips) for name, clips in validation.items()}
            for name, by_step in errors.items():
                step_minutes = float(validation[name].inputs.step_minutes[0])
                for step, error in enumerate(by_step, 1):
                    lead = f"{step * step_minutes:g}"
                    log.writerow([update, f"{minutes:.1f}", name, lead, f"{error:.6f}"])
            means = {name: float(np.nanmean(by_step)) for name, by_step in errors.items()}
            summary = ", ".join(f"{name} {mean:.5f}" for name, mean in means.items())
            print(f"{minutes:5.1f} min, update {update}: validation MSE {summary}", file=sys.stderr)
            if (score := np.log(list(means.values())).mean()) < best:
                best = score
                torch.save(average.module.state_dict(), options.out.with_suffix(".pt"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mission", type=Path, help="a mission file, or a list like noaa.json")
    parser.add_argument("--frames", type=Path, required=True, help="the folder of frames")
    parser.add_argument("--out", type=Path, required=True, help="the .onnx file to write, beside a .pt and a .csv log")
    parser.add_argument("--start", type=Path, default=BUNDLED_WEIGHTS, help="the weights to fine-tune")
    parser.add_argument("--scratch", action="store_true", help="start from random weights instead")
    parser.add_argument(
        "--plain", action="store_true", help="the paper's plain PredRNN, instead of the bundled network"
    )
    parser.add_argument("--minutes", type=float, default=10, help="processor time to train for, on each thread")
    parser.add_argument("--rate", type=float, default=0.0005, help="the peak learning rate; 0.003 suits long runs")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    if options.plain and not options.scratch and options.start == BUNDLED_WEIGHTS:
        parser.error("--plain needs --scratch or --start: the bundled weights are of another network")
    model = PlainPredRNN() if options.plain else PredRNN()
    try:
        if not options.scratch:
            load_weights(model, options.start)
        corpus = load_corpus(options.mission, options.frames)
        options.out.parent.mkdir(parents=True, exist_ok=True)
        train(model, corpus, options)
    except (OSError, ValueError) as error:
        parser.exit(2, f"{error}\n")
    load_weights(model, options.out.with_suffix(".pt"))
    export_onnx(model, options.out)
    print(f"Wrote {options.out}. Use it with --model.", file=sys.stderr)


if __name__ == "__main__":
    main()
