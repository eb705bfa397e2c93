from mcf_core.figures.views import layer_stage
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import stage
from mcf_core.ui.views.layer_filters import filters

controls = parts.heading("Layer graph", state.options())
parts.require_arcs()
solution = solving.solved().solution
with controls:
    arc = selection.picker(solution, shared=True)
    shown = filters(solution, arc)
stage(
    "layers",
    layer_stage,
    solution,
    arc,
    shown,
    selection.lit_copy(),
    on_click=selection.choose,
    on_copy_click=selection.choose_copy,
    reserve=14,
)
