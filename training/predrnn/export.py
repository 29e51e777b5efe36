"""Writes the model as one ONNX graph: the encoder, then a Loop over the forecast step.

Frame size and the number of steps stay free, so one file serves every mission. The hidden layers run on bytes.
"""

import io
import warnings
from pathlib import Path

import onnx
import onnxslim
import torch
from onnx import TensorProto, compose, helper
from torch import Tensor, nn

from predrnn import plain, quantised
from predrnn.model import HISTORY_FRAMES, Inputs, PredRNN, Scene, State

OPSET = 17
IR_VERSION = 8
OUTPUTS = ("grey", "spread")

Network = PredRNN | plain.PlainPredRNN


class Encoder(nn.Module):
    def __init__(self, model: Network) -> None:
        super().__init__()
        self.model = model

    def forward(self, inputs: tuple[Tensor, ...]) -> tuple[Tensor, ...]:
        scene, state = self.model.encode(Inputs(*inputs))
        return (*scene, *state)


def outputs_of(after: tuple[Tensor, ...], grey: Tensor, spread: Tensor) -> tuple[Tensor, ...]:
    return (*after, grey.squeeze(1).squeeze(0), spread.squeeze(1).squeeze(0))


class Step(Encoder):
    def forward(self, *parts: tuple[Tensor, ...]) -> tuple[Tensor, ...]:
        state, inputs, scene = parts
        if isinstance(self.model, plain.PlainPredRNN):
            return outputs_of(*self.model.step(Inputs(*inputs), (), plain.State(*state)))
        return outputs_of(*self.model.step(Inputs(*inputs), Scene(*scene), State(*state)))


def share_weights(graph: onnx.GraphProto) -> None:
    """Tracing stores a kernel once for each frame that it reads. One copy is enough."""
    first_names: dict[tuple[object, ...], str] = {}
    renamed = {
        tensor.name: first_names.setdefault((tensor.data_type, *tensor.dims, tensor.raw_data), tensor.name)
        for tensor in graph.initializer
    }
    for node in graph.node:
        node.input[:] = [renamed.get(name, name) for name in node.input]
    for tensor in [tensor for tensor in graph.initializer if renamed[tensor.name] != tensor.name]:
        graph.initializer.remove(tensor)


def trace(
    module: nn.Module, arguments: tuple[tuple[Tensor, ...], ...], names: list[str], prefix: str
) -> onnx.GraphProto:
    """The module's graph. Its inputs take `names`; every other name starts with `prefix`."""
    tensors = [tensor for group in arguments for tensor in group]
    free_sizes = {
        # Bytes have their channels last.
        name: dict(enumerate([f"{name}_rows", f"{name}_columns"], 1 if tensor.dtype == torch.uint8 else 2))
        for name, tensor in zip(names, tensors, strict=True)
        if tensor.ndim == 4
    }
    file = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            module,
            arguments,
            file,  # type: ignore[arg-type, unused-ignore]
            input_names=names,
            dynamic_axes=free_sizes,
            opset_version=OPSET,
            dynamo=False,
            autograd_inlining=False,
        )
    # Tracing leaves thousands of nodes of shape arithmetic, which take seconds to load.
    graph = onnxslim.slim(onnx.load_from_string(file.getvalue())).graph
    share_weights(graph)
    graph.ClearField("value_info")
    for output in graph.output:
        output.type.tensor_type.ClearField("shape")
    return compose.add_prefix_graph(graph, prefix, rename_inputs=False)


def example_inputs(rows: int, columns: int) -> Inputs:
    """Synthetic drifting waves, with one frame of the history skipped."""
    ages = torch.tensor([6.0, 5, 3, 2, 1, 0])
    age = ages.reshape(HISTORY_FRAMES, 1, 1)
    down = torch.arange(rows)[:, None] - 0.7 * age
    right = torch.arange(columns) + 1.6 * age
    waves = (right / 5).sin() * (down / 4).cos() + 0.5 * (right / 2.3 + down / 3.1).sin()
    frames = (110 + (60 - 3 * age) * waves).round() / 255
    place = torch.ones(1, 1, rows // 4, columns // 4)
    return Inputs(frames[None], ages[None], 14 * place, 20 * place, torch.tensor([60.0]), torch.tensor([12.0]))


@torch.no_grad()
def export_onnx(model: Network, path: Path) -> None:
    if isinstance(model, PredRNN):
        weights = model.state_dict()
        model = PredRNN(quantised.Bytes)
        model.load_state_dict(weights)
    inputs = example_inputs(64, 96)
    scene, state = model.encode(inputs)
    encoder = trace(Encoder(model), (tuple(inputs),), list(Inputs._fields), "encode/")
    encoded = [output.name for output in encoder.output]
    scene_names, state_names = encoded[: len(scene)], encoded[len(scene) :]

    arguments = (tuple(state), tuple(inputs), tuple(scene))
    step = trace(Step(model), arguments, [*state._fields, *Inputs._fields, *scene_names], "step/")
    # The body's only inputs are what the loop carries; it reads the rest from the outer graph.
    value = helper.make_tensor_value_info
    body = helper.make_graph(
        [helper.make_node("Identity", ["going"], ["still_going"]), *step.node],
        "step",
        [
            value("index", TensorProto.INT64, []),
            value("going", TensorProto.BOOL, []),
            *step.input[: len(state)],
        ],
        [value("still_going", TensorProto.BOOL, []), *step.output],
        step.initializer,
    )
    finals = [f"final_{name}" for name in state._fields]
    loop = helper.make_node("Loop", ["steps", "", *state_names], [*finals, *OUTPUTS], body=body)
    graph = helper.make_graph(
        [*encoder.node, loop],
        "predrnn",
        # Tracing drops an input that is not read, but the caller gives them all.
        [*(value(name, TensorProto.FLOAT, []) for name in Inputs._fields), value("steps", TensorProto.INT64, [])],
        [value(name, TensorProto.FLOAT, ["steps", "rows", "columns"]) for name in OUTPUTS],
        encoder.initializer,
    )
    opsets = [helper.make_opsetid("", OPSET), helper.make_opsetid(quantised.DOMAIN, 1)]
    exported = helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
    onnx.checker.check_model(exported)
    # Given shapes, ONNX Runtime spends seconds at each load on inferring the rest, and runs no faster for it.
    for entry in exported.graph.input:
        entry.type.tensor_type.ClearField("shape")
    onnx.save(exported, path)
