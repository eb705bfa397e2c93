// Draws a Plotly figure. Unlike st.plotly_chart it keeps the camera, and reports clicks in 3D too.

import { loadPlotly } from "./load-plotly.js";

// The light colours of mcf_core/figures/style.py, and what stands in for them on a dark page.
const DARK_TWINS = {
  "#262730": "#f2f3f7",
  "#ffffff": "#0e1117",
  "#e3e5ea": "#2d313c",
  "#b9bdc6": "#5c616d",
  "#f3e9b8": "#57502a",
};

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384;
}

// Only values that set a colour, a type size or a line width change; users' text never does.
function restyle(value, look, key = "", parent = "") {
  if (Array.isArray(value)) return value.map((item) => restyle(item, look, key, parent));
  if (value && typeof value === "object") {
    for (const name of Object.keys(value)) value[name] = restyle(value[name], look, name, key);
    return value;
  }
  if (look.dark && key.includes("color")) return DARK_TWINS[value] ?? value;
  if (typeof value !== "number") return value;
  if (key === "size" && parent.endsWith("font")) return value * look.type;
  if (parent === "marker" && (key === "size" || key === "standoff")) return value * look.type;
  return key === "width" && parent === "line" ? value * look.lines : value;
}

function imageButton(Plotly, format, icon) {
  return {
    name: `download ${format}`,
    title: `Download as ${format.toUpperCase()}`,
    icon: Plotly.Icons[icon],
    click: (plot) => {
      // An image has no use for buttons, and cannot load the page's font.
      const font = { ...plot.layout.font, family: "Arial, sans-serif" };
      const layout = { ...plot.layout, font, updatemenus: [] };
      if (layout.scene) layout.scene = { ...layout.scene, camera: cameraOf(plot) };
      const figure = { data: plot.data, layout, config: { plotGlPixelRatio: 3 } };
      Plotly.downloadImage(figure, {
        format,
        filename: plot.dataset.name,
        width: plot.clientWidth,
        height: plot.clientHeight,
        scale: format === "png" ? 3 : 1,
      });
    },
  };
}

// Plotly's own would go back to the axes of the first figure that was drawn here.
function resetButton(Plotly) {
  return {
    name: "reset",
    title: "Reset the view",
    icon: Plotly.Icons.home,
    click: (plot) => {
      plot.drawn = null;
      redraw(plot);
    },
  };
}

// Drawing over the last figure is quick, but Plotly then keeps its margins, its hidden axis titles
// and the place that Play had reached. That is right only while the subject stays the same.
async function makeWay(Plotly, plot, subject) {
  if (plot.played) await Plotly.animate(plot, [null], { mode: "immediate" }).catch(() => {});
  if (plot.played || plot.subject !== subject) {
    Plotly.purge(plot);
  } else {
    // One at a time, since Plotly sorts a list of positions as text.
    while (plot.frameCount) await Plotly.deleteFrames(plot, [--plot.frameCount]);
  }
  plot.played = false;
  plot.subject = subject;
}

async function draw(plot) {
  const { data } = plot.component;
  const Plotly = await loadPlotly(data.plotlyUrl);
  if (!plot.isConnected) return;
  const narrow = window.innerWidth < 640;
  const look = {
    dark: isDark(plot),
    type: narrow ? 0.78 : data.presenting ? 1.3 : 1,
    lines: narrow ? 0.8 : data.presenting ? 1.6 : 1,
  };
  const wanted = JSON.stringify(look) + data.figure;
  if (plot.drawn === wanted) return;
  plot.drawn = wanted;
  const figure = restyle(JSON.parse(data.figure), look);
  const cameras = (window.mcfCameras ??= {});
  rememberCamera(plot);
  if (figure.layout.scene && cameras[data.name]) figure.layout.scene.camera = cameras[data.name];
  // A scene is scaled by its height, so in a narrow frame it is shrunk to keep its axes in view.
  const shape = figure.layout.scene?.aspectratio ?? {};
  for (const axis in shape) shape[axis] *= Math.min(1, plot.clientWidth / 800);
  // On a phone a drag must scroll the page.
  if (narrow && !figure.layout.scene) figure.layout.dragmode = false;
  // Made once: new buttons would be a new config, for which Plotly builds the whole chart again.
  plot.buttons ??= [
    imageButton(Plotly, "png", "camera"),
    imageButton(Plotly, "svg", "disk"),
    figure.layout.scene ? "resetCameraDefault3d" : resetButton(Plotly),
  ];
  const config = {
    displaylogo: false,
    responsive: true,
    // Plotly's fixed 2 would draw four pixels for each one of a projector.
    plotGlPixelRatio: Math.min(2, Math.max(1, window.devicePixelRatio)),
    doubleClick: "autosize",
    modeBarButtons: [[...plot.buttons]],
  };
  const drawing = Number(plot.dataset.drawn ?? 0) + 1;
  await makeWay(Plotly, plot, JSON.stringify([look, data.subject]));
  plot.frameCount = figure.frames?.length;
  for (const [at, trace] of figure.data.entries()) {
    // A trace under a new id is built anew; one that is reused can lose or shrink its texts.
    if (!figure.layout.scene || trace.text) trace.uid = `d${drawing}t${at}`;
  }
  await Plotly.react(plot, { ...figure, config });
  plot.removeAllListeners("plotly_animatingframe");
  plot.on("plotly_animatingframe", () => (plot.played = true));
  plot.removeAllListeners("plotly_click");
  plot.on("plotly_click", (event) => {
    const clicked = event.points[0]?.customdata;
    if (data.clickable && clicked != null) plot.component.setTriggerValue("clicked", clicked);
  });
  plot.dataset.drawn = drawing;
}

function cameraOf(plot) {
  return plot._fullLayout?.scene?._scene?.getCamera();
}

function rememberCamera(plot) {
  const camera = cameraOf(plot);
  if (camera) window.mcfCameras[plot.component.data.name] = camera;
}

function redraw(plot) {
  plot.queue = (plot.queue ?? Promise.resolve())
    .then(() => draw(plot))
    .catch((error) => {
      plot.drawn = plot.subject = null;
      console.error(error);
    });
}

// Neither a change of theme nor of a column's width reruns the script, so both are watched here.
function watch(plot) {
  const resizes = new ResizeObserver(() => {
    if (plot._fullLayout && plot.clientWidth && plot.clientWidth !== plot._fullLayout.width) {
      window.Plotly.Plots.resize(plot).catch(() => {});
    }
  });
  resizes.observe(plot);
  let dark = plot.isConnected && isDark(plot);
  const timer = setInterval(() => {
    if (!plot.isConnected) {
      clearInterval(timer);
      resizes.disconnect();
      // Frees the WebGL context, of which a page has only a few.
      window.Plotly?.purge(plot);
    } else if (dark !== isDark(plot)) {
      dark = !dark;
      redraw(plot);
    }
  }, 500);
}

export default function (component) {
  let plot = component.parentElement.querySelector(".mcf-chart");
  if (!plot) {
    plot = component.parentElement.appendChild(document.createElement("div"));
    plot.className = "mcf-chart";
    plot.setAttribute("role", "figure");
    watch(plot);
  }
  plot.component = component;
  plot.dataset.name = component.data.name;
  plot.setAttribute("aria-label", component.data.name.replaceAll("-", " "));
  plot.style.height = `${component.data.height}px`;
  redraw(plot);
  return () => rememberCamera(plot);
}
