// What the page gives to the components' scripts. Read by the type checker only.

/** The argument of a component's default export, as `st.components.v2` passes it. */
interface StreamlitComponent<Data = unknown> {
  data: Data;
  key: string;
  name: string;
  /** An element, since the components are registered with `isolate_styles=False`. */
  parentElement: HTMLElement;
  setStateValue(name: string, value: unknown): void;
  setTriggerValue(name: string, value: unknown): void;
}

/** A trace, a layout or a frame. Python builds and checks these, so they are left open here. */
type PlotlyJson = Record<string, any>;

interface PlotlyFigure {
  data: PlotlyJson[];
  layout: PlotlyJson;
  frames?: PlotlyJson[];
  config?: PlotlyJson;
}

/** An element that Plotly has drawn into. */
interface PlotlyElement extends HTMLElement {
  data: PlotlyJson[];
  layout: PlotlyJson;
  _fullLayout?: PlotlyJson;
  _dragging?: boolean;
  on(event: string, listener: (event: any) => unknown): void;
  removeAllListeners(event: string): void;
}

type PlotlyTraces = number | number[];

interface PlotlyLibrary {
  Icons: Record<string, PlotlyJson>;
  Plots: { resize(plot: HTMLElement): Promise<unknown> };
  downloadImage(figure: HTMLElement | PlotlyFigure, options: PlotlyJson): Promise<string>;
  purge(plot: HTMLElement): void;
  react(plot: HTMLElement, figure: PlotlyFigure): Promise<PlotlyElement>;
  relayout(plot: HTMLElement, changes: PlotlyJson): Promise<PlotlyElement>;
  restyle(plot: HTMLElement, changes: PlotlyJson, traces?: PlotlyTraces): Promise<PlotlyElement>;
  toImage(figure: HTMLElement | PlotlyFigure, options: PlotlyJson): Promise<string>;
}

interface Window {
  /** Set by Plotly's script, once `loadPlotly` has loaded it. */
  Plotly?: PlotlyLibrary;
}
