// Drawing the server's Vega-Lite charts.

import { get } from "./api.js";
import { element } from "./dom.js";

const drawn = new WeakMap();
const EMBED = {
  renderer: "svg",
  actions: false,
  defaultStyle: false,
  ast: true, // Interpret expressions: the page's security policy forbids eval.
};

/** Draw the chart at `path` as wide as `place` is. Its notes become a caption, which can wrap. */
export async function showChart(place, path, query, signal) {
  const width = Math.min(Math.max(place.clientWidth, 240), 4000);
  const [spec] = await Promise.all([get(path, { ...query, width }, signal), import("../vega.js")]);
  const drawing = element("div", { className: "chart" });
  const plain = { ...spec, title: undefined, background: "transparent", padding: 4 };
  const chart = await window.vegaEmbed(drawing, plain, EMBED);
  if (signal?.aborted) chart.finalize();
  signal?.throwIfAborted();
  drawn.get(place)?.finalize();
  drawn.set(place, chart);
  const caption = element("figcaption", {}, spec.usermeta.notes.slice(1).join(" "));
  place.replaceChildren(element("figure", {}, caption, drawing));
}
