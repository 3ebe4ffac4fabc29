"""Column and row generation, Dantzig–Wolfe, Lagrangian relaxation and cutting stock."""

from typing import TYPE_CHECKING

from ..core.lazy import lazy_exports

if TYPE_CHECKING:
    from .column_generation import (
        NewColumn as NewColumn,
        Prices as Prices,
        Round as Round,
        generate_columns as generate_columns,
    )
    from .cutting.order import Order as Order
    from .cutting.order_file import read_orders as read_orders
    from .cutting.patterns import CuttingRound as CuttingRound
    from .cutting.plan import Cut as Cut, CuttingPlan as CuttingPlan, cutting_stock as cutting_stock
    from .dantzig_wolfe_method import (
        DecompositionRound as DecompositionRound,
        Proposal as Proposal,
        dantzig_wolfe as dantzig_wolfe,
    )
    from .dec import read_dec as read_dec
    from .lagrangian import (
        LagrangianBound as LagrangianBound,
        NoBound as NoBound,
        best_lagrangian_bound as best_lagrangian_bound,
        lagrangian_bound as lagrangian_bound,
    )
    from .row_generation import NewRow as NewRow, generate_rows as generate_rows
    from .subgradient_method import Search as Search, subgradient as subgradient
else:
    __getattr__, __dir__, __all__ = lazy_exports(
        __name__,
        {
            ".column_generation": "NewColumn Prices Round generate_columns",
            ".cutting.order": "Order",
            ".cutting.order_file": "read_orders",
            ".cutting.patterns": "CuttingRound",
            ".cutting.plan": "Cut CuttingPlan cutting_stock",
            ".dantzig_wolfe_method": "DecompositionRound Proposal dantzig_wolfe",
            ".dec": "read_dec",
            ".lagrangian": "LagrangianBound NoBound best_lagrangian_bound lagrangian_bound",
            ".row_generation": "NewRow generate_rows",
            ".subgradient_method": "Search subgradient",
        },
    )
