// The views and the downloads of one schedule, whether it is a finished job or a stored run.

import { byDay, byPerson, leftOut, pairingsTable } from "./agenda.js";
import { download, get } from "./api.js";
import { savePicture, showChart } from "./chart.js";
import { attempt, button, byId, element, latestOnly, valuesOf } from "./dom.js";
import { peopleSearch } from "./people.js";
import { showTabs } from "./tabs.js";
import { counted, isDated, timeText } from "./words.js";

const LISTS = { day: byDay, person: byPerson, table: pairingsTable, "left-out": leftOut };
const LABELS = {
  day: "By day",
  person: "By person",
  schedule: "Timeline",
  "left-out": "Left out",
  table: "Table",
  busy: "Workload",
  pairings: "Over time",
  stream: "Link stream",
  "line-graph": "Line graph",
  search: "Search",
};
const OF_EVERY_SUBJECT = ["day", "person", "table", "schedule", "pairings", "busy"];

export const jobSubject = ({ id, charts, request }) => ({
  timeUnit: request.timeUnit,
  name: "schedule",
  views: [...OF_EVERY_SUBJECT, "left-out", ...charts],
  path: `jobs/${id}`,
  rows: `jobs/${id}/rows`,
});

export const runSubject = (run) => ({
  name: run,
  views: OF_EVERY_SUBJECT,
  path: "runs",
  rows: "runs/pairings",
  query: { run },
});

/** Put a viewer into `place`. Returns the function that shows a subject in it. */
export function viewer(place) {
  place.append(byId("viewer").content.cloneNode(true));
  const parts = [
    "[role=tablist]",
    ".window",
    ".stage .status",
    "[role=tabpanel]",
    ".chips",
    ".handed",
  ];
  const [tabs, filter, status, panel, chips, handed] = parts.map((part) =>
    place.querySelector(part),
  );
  const people = peopleSearch(place.querySelector(".people"), handed, () => show());
  const { start, end, rows, skipGaps } = filter.elements;
  const nextSignal = latestOnly();
  let subject, view, drawnWidth, drawing;

  const isChart = () => !(view in LISTS);

  /** What every view and download is asked for: the chosen people, and the window. */
  function choice() {
    const { start, end } = valuesOf(filter);
    return { ...subject.query, vertex: people.chosen(), start, end };
  }
  const chartQuery = () => ({
    ...choice(),
    rows: valuesOf(filter).rows,
    skipGaps: skipGaps.checked,
  });

  function show({ whole = false } = {}) {
    const signal = nextSignal();
    drawnWidth = panel.clientWidth;
    showChips();
    return attempt(status, "Loading…", () =>
      isChart()
        ? showChart(panel, `${subject.path}/charts/${view}`, chartQuery(), signal, zoom)
        : LISTS[view](panel, { subject, query: choice(), signal, whole }),
    );
  }

  function zoom(from, to) {
    [start.value, end.value] = [from, to];
    show();
  }

  function showChips() {
    const chip = (text, label, onclick) =>
      button(text, onclick, { ariaLabel: label, title: label });
    const ends = [
      start.value && `from ${timeText(start.value)}`,
      end.value && `up to ${timeText(end.value)}`,
    ];
    const when = ends.filter(Boolean).join(" ");
    chips.replaceChildren(
      ...people.chosen().map((id) => chip(id, `Stop showing only ${id}`, () => people.drop(id))),
      ...(when ? [chip(when, "Show all times", () => zoom("", ""))] : []),
    );
  }

  function select(chosen, label) {
    view = chosen;
    panel.ariaLabel = label;
    filter.hidden = ["search", "left-out"].includes(view);
    rows.labels[0].hidden = !["schedule", "busy", "stream"].includes(view);
    skipGaps.labels[0].hidden = !["schedule", "stream", "line-graph"].includes(view);
    drawing = show();
  }

  async function handOut(format) {
    const name = [subject.name, ...people.chosen()].join(" - ");
    if (format === "print") return show({ whole: true }).then(() => print());
    if (format === "png") {
      return savePicture(
        `${subject.path}/charts/${isChart() ? view : "schedule"}`,
        chartQuery(),
        name,
      );
    }
    return download(
      subject.rows,
      { ...choice(), format, times: format === "xlsx" ? "dates" : "own" },
      name,
    );
  }

  /** Why somebody is left out takes time to find, so the tab learns its count later. */
  async function countLeftOut(tab) {
    const totals = ["unpaired", "unmet"].map((which) =>
      get(`${subject.path}/${which}`, { limit: 0 }),
    );
    const total = (await Promise.all(totals)).reduce((sum, page) => sum + page.total, 0);
    const badge = { className: "badge", ariaHidden: true, title: counted(total, "reason") };
    if (total) tab.append(element("span", badge, total.toLocaleString("en")));
  }

  filter.onsubmit = (event) => {
    event.preventDefault();
    show();
  };
  skipGaps.onchange = () => show();
  for (const save of place.querySelectorAll(".downloads button")) {
    save.onclick = () => attempt(handed, "Preparing…", () => handOut(save.value));
  }
  new ResizeObserver(() => {
    const width = panel.clientWidth;
    if (width && view && isChart() && Math.abs(width - drawnWidth) > 20) show();
  }).observe(panel);

  return async (next) => {
    subject = next;
    nextSignal();
    filter.reset();
    people.searchIn(subject);
    for (const part of [panel, tabs, chips, handed]) part.replaceChildren();
    const [first] = (await get(subject.rows, { ...subject.query, limit: 1, times: "dates" })).rows;
    if (subject !== next) return;
    const hasDates = !first || isDated(first.start);
    const calendar = place.querySelector("[value=ics]");
    calendar.disabled = !hasDates;
    calendar.title = hasDates ? "" : "A calendar needs dates, and these times are plain numbers.";
    const labels = Object.entries({ ...LABELS, ...(hasDates || { day: "By time" }) });
    const made = showTabs(
      tabs,
      labels.filter(([key]) => subject.views.includes(key)),
      select,
      view,
    );
    // If this fails, so does the tab itself, and says why.
    if (made.has("left-out")) countLeftOut(made.get("left-out")).catch(() => {});
    await drawing;
  };
}
