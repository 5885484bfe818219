// Drawing the server's Vega-Lite charts, zooming in on them, and saving them.

import { get, save } from "./api.js";
import { element } from "./dom.js";

const drawn = new WeakMap();
const EMBED = {
  renderer: "svg",
  actions: false,
  defaultStyle: false,
  ast: true, // Interpret expressions: the page's security policy forbids eval.
};
const PICTURE_WIDTH = 1200;
const SHORTEST_DRAG = 6;

async function specOf(path, query, signal) {
  const [spec] = await Promise.all([get(path, query, signal), import("../vega.js")]);
  return spec;
}

/**
 * Draw the chart at `path` as wide as `place` is. Its notes become a caption, which can wrap.
 * Dragging across a chart that has a time axis calls `onZoom` with two times.
 */
export async function showChart(place, path, query, signal, onZoom) {
  const width = Math.min(Math.max(place.clientWidth, 240), 4000);
  const spec = await specOf(path, { ...query, width }, signal);
  const drawing = element("div", { className: "chart" });
  const plain = { ...spec, title: undefined, background: "transparent", padding: 4 };
  const chart = await window.vegaEmbed(drawing, plain, EMBED);
  if (signal?.aborted) chart.finalize();
  signal?.throwIfAborted();
  drawn.get(place)?.finalize();
  drawn.set(place, chart);
  const { notes, stops } = spec.usermeta;
  const caption = element("figcaption", {}, notes.slice(1).join(" "));
  if (onZoom && stops.length > 2) {
    zoomByDragging(drawing, chart.view, stops, onZoom);
    caption.append(
      element("span", { className: "screen-only" }, " Drag across the chart to zoom in."),
    );
  }
  place.replaceChildren(element("figure", {}, caption, drawing));
}

/** `stops` are places along the axis, each with its time. A drag is widened to the nearest two. */
function zoomByDragging(drawing, view, stops, onZoom) {
  const band = element("div", { className: "dragged", hidden: true });
  const across = (event) => event.clientX - drawing.getBoundingClientRect().left;
  let from = null;

  function placeOf(pixel) {
    const plot = drawing.querySelector(".role-frame > g").getScreenCTM();
    return view.scale("x").invert((pixel + drawing.getBoundingClientRect().left - plot.e) / plot.a);
  }

  drawing.append(band);
  drawing.classList.add("zooms");
  drawing.onpointerdown = (event) => (from = event.button ? null : across(event));
  drawing.onpointermove = (event) => {
    if (from === null || Math.abs(across(event) - from) < SHORTEST_DRAG) return;
    drawing.setPointerCapture(event.pointerId);
    band.hidden = false;
    band.style.left = `${Math.min(from, across(event))}px`;
    band.style.width = `${Math.abs(across(event) - from)}px`;
  };
  drawing.onpointercancel = () => ([from, band.hidden] = [null, true]);
  drawing.onpointerup = (event) => {
    if (!band.hidden) {
      const [low, high] = [from, across(event)].map(placeOf).sort((one, other) => one - other);
      const first = stops.findLast(([place]) => place <= low) ?? stops[0];
      const last = stops.find(([place]) => place >= high) ?? stops.at(-1);
      if (first !== last) onZoom(first[1], last[1]);
    }
    drawing.onpointercancel();
  };
}

/** Save the chart at `path` as a PNG, with its title and in the colours of a light page. */
export async function savePicture(path, query, name) {
  const spec = await specOf(path, { ...query, width: PICTURE_WIDTH });
  const chart = await window.vegaEmbed(element("div"), spec, EMBED);
  const canvas = await chart.view.toCanvas(2);
  chart.finalize();
  save(await new Promise((resolve) => canvas.toBlob(resolve)), `${name}.png`);
}
