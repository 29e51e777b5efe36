"""Puts an operator of ONNX Runtime's, which PyTorch would not export, into a traced graph."""

from typing import Any, Protocol, TypeAlias

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

# A tensor is computed by the graph; anything else is stored in it.
Argument: TypeAlias = Tensor | NDArray[Any] | np.generic


class Graph(Protocol):
    """The graph that PyTorch's exporter is writing."""

    def op(self, name: str, *inputs: torch.Value, **attributes: object) -> torch.Value: ...


class Operator(torch.autograd.Function):
    @staticmethod
    def forward(_context: object, _name: str, _attributes: object, result: list[Tensor], *_: Argument) -> Tensor:
        return result[0].clone()

    @staticmethod
    def symbolic(
        graph: Graph, name: str, attributes: dict[str, object], result: list[Tensor], *arguments: object
    ) -> torch.Value:
        inputs = [
            value if isinstance(value, torch.Value) else graph.op("Constant", value_t=torch.tensor(value))
            for value in arguments
        ]
        output = graph.op(name, *inputs, **attributes)
        # PyTorch cannot work out the type of an operator that is not in ONNX itself.
        if "::" in name:
            output.setType(torch.TensorType.create_from_tensor(result[0]).with_sizes([None] * result[0].ndim))
        return output


def operator(name: str, like: Tensor, *arguments: Argument, **attributes: object) -> Tensor:
    """Tracing goes on with `like`, which must have the result's shape and type. Its values do not matter."""
    # In a list, it is hidden from the tracer, and so is no input of the operator.
    result: Tensor = Operator.apply(name, attributes, [like], *arguments)
    return result
