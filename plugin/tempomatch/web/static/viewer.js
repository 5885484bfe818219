// The charts and the table of one matching, whether it is a finished job or a stored run.

import { download, get } from "./api.js";
import { showChart } from "./chart.js";
import { attempt, byId, element, latestOnly, valuesOf } from "./dom.js";
import { PAGE_ROWS, pager, table } from "./table.js";
import { showTabs } from "./tabs.js";

const OF_A_RUN = { schedule: "Schedule", pairings: "Over time", busy: "Busy", table: "Table" };
const OF_A_JOB = {
  schedule: "Schedule",
  stream: "Link stream",
  ...OF_A_RUN,
  "line-graph": "Line graph",
  search: "Search",
};
const COLUMNS = ["source", "target", "start", "end", "slot"];

export const jobSubject = ({ id }) => ({
  name: "pairings",
  views: OF_A_JOB,
  rows: `jobs/${id}/rows`,
  charts: `jobs/${id}/charts`,
});

export const runSubject = (run) => ({
  name: run,
  views: OF_A_RUN,
  rows: "runs/pairings",
  charts: "runs/charts",
  query: { run },
});

/** Put a viewer into `place`. Returns the function that shows a subject in it. */
export function viewer(place) {
  place.append(byId("viewer").content.cloneNode(true));
  const parts = ["[role=tablist]", "form", ".status", "[role=tabpanel]", ".download"];
  const [tabs, filter, status, panel, save] = parts.map((part) => place.querySelector(part));
  const nextSignal = latestOnly();
  let subject, view, drawnWidth;

  async function showTable(query, offset, signal) {
    const page = await get(subject.rows, { ...query, offset, limit: PAGE_ROWS }, signal);
    const cells = page.rows.map((row) => COLUMNS.map((name) => row[name]));
    const none = element("p", { className: "empty" }, "No pairing to show.");
    panel.replaceChildren(page.total ? table("Pairings", COLUMNS, cells) : none, pager(page, show));
  }

  function show(offset = 0) {
    const query = { ...subject.query, ...valuesOf(filter) };
    const signal = nextSignal();
    drawnWidth = panel.clientWidth;
    return attempt(status, "Loading…", () =>
      view === "table"
        ? showTable(query, offset, signal)
        : showChart(panel, `${subject.charts}/${view}`, query, signal),
    );
  }

  function select(chosen) {
    view = chosen;
    panel.ariaLabel = subject.views[view];
    filter.hidden = view === "search";
    filter.elements.vertices.disabled = filter.elements.rows.disabled = view === "table";
    show();
  }

  filter.onsubmit = (event) => {
    event.preventDefault();
    show();
  };
  save.onclick = () =>
    attempt(status, "Downloading…", () => download(subject.rows, subject.query, subject.name));
  new ResizeObserver(() => {
    const width = panel.clientWidth;
    if (width && view !== "table" && Math.abs(width - drawnWidth) > 20) show();
  }).observe(panel);

  return (next) => {
    subject = next;
    filter.reset();
    panel.replaceChildren();
    showTabs(tabs, subject.views, select, view);
  };
}
