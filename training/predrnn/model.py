"""A PredRNN that rides on the wind.

The cells do not have to learn to move clouds. History is aligned to the newest frame before they
read it, and their memory is carried downwind at each forecast step. They learn what advection
cannot know: how the wind is wrong, which detail will survive, what grows or decays, and how sure
all that is.
"""

import math
from abc import abstractmethod
from typing import Generic, NamedTuple, TypeVar

import torch
from torch import Tensor, nn
from torch.nn import functional

from predrnn.cell import CHANNELS, CellStack, Conv, Hidden
from predrnn.features import Features
from predrnn.fields import blur, enlarge, patches, pixel_centres, sample, shrink
from predrnn.motion import PATCH_PX, estimate_motion

HISTORY_FRAMES = 6
# The wind and the cells follow only the newest frames. All of them show what stays in place.
TRACKED_FRAMES = 5
# The upper layer looks twice as far.
DILATIONS = (1, 2)
INPUT_REACH = 4
# Outputs of the head: four band gains, three gains on other pictures, a 2x2 residual, a spread.
HEAD_SPLIT = [1, 1, 1, 1, 1, 1, 1, 4, 1]


class Inputs(NamedTuple):
    """What a forecast starts from. Height and width are multiples of 16."""

    frames: Tensor  # [batch, 6, row, column], grey from 0 to 1, oldest first
    age_steps: Tensor  # [batch, 6], before the newest frame; a repeated frame repeats its age
    solar_hours: Tensor  # [batch, 1, row / 4, column / 4], local solar time of the newest frame
    latitude_deg: Tensor  # [batch, 1, row / 4, column / 4]
    step_minutes: Tensor  # [batch]
    pixel_km: Tensor  # [batch]


class Scene(NamedTuple):
    """What every forecast step reads and none changes."""

    newest: Tensor
    trend: Tensor  # the newest frame less the one before, aligned, at half size
    ground: Tensor  # pictures of what stays in place, as patches
    still_medium: Tensor  # the newest frame's medium detail, at half size
    still_fine: Tensor  # its finest detail
    broad_velocity: Tensor


class State(NamedTuple):
    """What one forecast step hands to the next, on the patch grid."""

    recurrent: Tensor  # the cells' states, packed
    velocity: Tensor  # frame pixels per step
    origin_px: Tensor  # from each patch back to where its air was in the newest frame
    lead_steps: Tensor  # [batch]


def centred(grey: Tensor) -> Tensor:
    return (grey - 0.35) * 3


def setting(inputs: Inputs, lead_steps: Tensor) -> Tensor:
    """Planes that say when, where and at what scale: storms grow on tropical afternoons."""
    lead_hours = (lead_steps * inputs.step_minutes / 60)[:, None, None, None]
    sun = (inputs.solar_hours + lead_hours) * (math.pi / 12)
    everywhere = torch.ones_like(sun)
    # Clamped to what training covers, so that an unusual mission gets the nearest known case.
    scalars = [
        lead_hours.clamp(-6, 4) / 2,
        (inputs.step_minutes.clamp(30, 180) / 60).log()[:, None, None, None],
        (inputs.pixel_km.clamp(7, 30) / 14).log()[:, None, None, None] * 2,
    ]
    latitude = inputs.latitude_deg.abs().clamp(max=60) / 30 - 1
    return torch.cat([sun.sin(), sun.cos(), latitude, *(everywhere * s for s in scalars)], 1)


def follow(origin_px: Tensor, travel_px: Tensor) -> Tensor:
    """Extends trajectories by one leg through a steady wind."""
    return travel_px + sample(origin_px, travel_px / PATCH_PX)


def from_outside(origin_px: Tensor) -> Tensor:
    """How far beyond the frame each patch's air started, where nothing is known: 0 inside, up to 2."""
    centres = pixel_centres(origin_px)
    middle = (centres[:, :, -1:, -1:] + 0.5) / 2
    beyond_patches = (centres + origin_px / PATCH_PX - middle).abs() - middle
    return (beyond_patches / 2 + 0.25).amax(1, True).clamp(0, 2)


SceneT = TypeVar("SceneT")
StateT = TypeVar("StateT")


class Forecaster(nn.Module, Generic[SceneT, StateT]):
    """Reads the history once, then forecasts a step at a time. The two parts are exported apart."""

    @abstractmethod
    def encode(self, inputs: Inputs) -> tuple[SceneT, StateT]: ...

    @abstractmethod
    def step(self, inputs: Inputs, scene: SceneT, state: StateT, /) -> tuple[StateT, Tensor, Tensor]: ...

    def forward(self, inputs: Inputs, steps: int) -> tuple[Tensor, Tensor]:
        """Grey and spread, each [batch, step, row, column]."""
        scene, state = self.encode(inputs)
        greys, spreads = [], []
        for _ in range(steps):
            state, grey, spread = self.step(inputs, scene, state)
            greys.append(grey)
            spreads.append(spread)
        return torch.cat(greys, 1), torch.cat(spreads, 1)


class PredRNN(Forecaster[Scene, State]):
    def __init__(self, kind: type[Features] = Features) -> None:
        """`kind` is the arithmetic that the layers run in."""
        super().__init__()
        self.kind = kind
        wide = 2 * CHANNELS
        # Each reach holds about 999 in 1,000 of the values that its layer gives when it is left unbounded.
        self.read_past = nn.Sequential(Hidden(50, wide, reach=8), Hidden(wide, CHANNELS, reach=8, rectified=False))
        self.read_future = nn.Sequential(
            Hidden(43, CHANNELS, 3, reach=12), Hidden(CHANNELS, CHANNELS, reach=4, rectified=False)
        )
        self.cells = CellStack(DILATIONS)
        self.steer = nn.Sequential(Hidden(wide, CHANNELS, reach=2), Conv(CHANNELS, 3, 3))
        self.head = nn.Sequential(
            Hidden(3 * CHANNELS, wide, reach=4), Hidden(wide, CHANNELS, 3, reach=32), Conv(CHANNELS, sum(HEAD_SPLIT))
        )
        # Untrained, the model is a smoothed advection.
        for layers in (self.steer, self.head):
            nn.init.zeros_(layers[-1].get_parameter("weight"))

    def encode(self, inputs: Inputs) -> tuple[Scene, State]:
        """Reads the history."""
        frames, ages = inputs.frames[:, -TRACKED_FRAMES:], inputs.age_steps[:, -TRACKED_FRAMES:]
        gaps = ages[:, :-1] - ages[:, 1:]
        velocity, broad, evidence = estimate_motion(frames, gaps)

        aligned = [frames[:, -1:]]
        origin_px = torch.zeros_like(velocity)
        for index in reversed(range(TRACKED_FRAMES - 1)):
            origin_px = follow(origin_px, -velocity * gaps[:, index, None, None, None])
            aligned.insert(0, sample(frames[:, index : index + 1], enlarge(origin_px, PATCH_PX)))

        history = shrink(inputs.frames)
        halves = history[:, -TRACKED_FRAMES:]
        states: list[Features] = []
        for index in range(1, TRACKED_FRAMES):
            in_place = halves[:, index : index + 1]
            planes = [
                patches(centred(aligned[index]), PATCH_PX),
                patches(aligned[index] - aligned[index - 1], PATCH_PX) * 6,
                patches(in_place - halves[:, index - 1 : index], 2) * 6,
                evidence[:, index - 1],
                velocity / 4,
                velocity - broad,
                torch.ones_like(inputs.solar_hours) * (gaps[:, index - 1, None, None, None] - 1),
                setting(inputs, -ages[:, index]),
            ]
            states = self.cells(self.read_past(self.kind.of(planes, INPUT_REACH)), states)

        newest, in_place = aligned[-1], halves[:, -1:]
        ground = (in_place, history.mean(1, True), history.amin(1, True))
        scene = Scene(
            newest=newest,
            trend=shrink(newest - aligned[-2]),
            ground=torch.cat([patches(centred(picture), 2) for picture in ground], 1),
            still_medium=in_place - blur(in_place, 2),
            still_fine=newest - enlarge(in_place),
            broad_velocity=broad,
        )
        start = torch.zeros_like(velocity), torch.zeros_like(inputs.step_minutes)
        return scene, State(self.kind.packed(states), velocity, *start)

    def step(self, inputs: Inputs, scene: Scene, state: State) -> tuple[State, Tensor, Tensor]:
        """Advances one step, and gives that step's grey and its expected error."""
        states = self.kind.unpacked(state.recurrent, self.cells.reaches, CHANNELS)
        relax, push = self.steer(states[0].beside(states[-3])).split([1, 2], 1)
        velocity = state.velocity + (relax - 1).sigmoid() * (scene.broad_velocity - state.velocity)
        velocity = velocity + push
        origin_px = follow(state.origin_px, -velocity)
        # The wind is judged by the picture it makes, not by how it moves the memory.
        carried = self.kind.carried(state.recurrent, -velocity.detach() / PATCH_PX)
        lead_steps = state.lead_steps + 1

        advected = sample(scene.newest, enlarge(origin_px, PATCH_PX))
        trend = sample(scene.trend, enlarge(origin_px.detach() / 2))
        planes = [
            patches(centred(advected.detach()), PATCH_PX),
            patches(trend, 2) * 6,
            scene.ground,
            velocity.detach() / 4,
            (velocity - scene.broad_velocity).detach(),
            from_outside(origin_px.detach()),
            setting(inputs, lead_steps),
        ]
        below = self.read_future(self.kind.of(planes, INPUT_REACH))
        updated = self.cells(below, self.kind.unpacked(carried, self.cells.reaches, CHANNELS))
        controls = self.head(below.beside(updated[0], updated[-3])).contiguous()
        grey, spread = paint(advected, trend, scene, controls)
        return State(self.kind.packed(updated), velocity, origin_px, lead_steps), grey, spread


def paint(advected: Tensor, trend: Tensor, scene: Scene, controls: Tensor) -> tuple[Tensor, Tensor]:
    """Rebuilds the advected frame from its Laplacian pyramid, fading each band as told."""
    fine, medium, coarse, broad, growth, stay, stay_fine, residual, spread = controls.split(HEAD_SPLIT, 1)
    half = shrink(advected)
    quarter = shrink(blur(half))
    eighth = shrink(blur(quarter))
    smooth = enlarge(eighth)
    smoothest = enlarge(blur(eighth, 2))

    grey = smoothest + (broad + 2).sigmoid() * (smooth - smoothest)
    grey = enlarge(grey + (coarse + 1).sigmoid() * (quarter - smooth))
    grey = grey + enlarge(medium.sigmoid() * 1.2) * (half - enlarge(quarter))
    grey = grey + enlarge(growth / 2) * trend + enlarge(stay / 2) * scene.still_medium
    grey = enlarge(grey + functional.pixel_shuffle(residual, 2) / 6)
    grey = grey + enlarge((fine - 1).sigmoid(), PATCH_PX) * (advected - enlarge(half))
    grey = grey + enlarge(stay_fine / 2, PATCH_PX) * scene.still_fine
    return grey, enlarge(functional.softplus(2 * spread) / 8 + 0.004, PATCH_PX)
