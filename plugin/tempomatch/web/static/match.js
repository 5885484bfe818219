// The Match section: run a job, follow it, and show what it found.

import { get, post, run } from "./api.js";
import { showChart } from "./chart.js";
import { attempt, byId, count, element, percent, say, showFigures, valuesOf } from "./dom.js";
import { startKeeping } from "./keep.js";
import { startSource } from "./source.js";
import { jobSubject, viewer } from "./viewer.js";

const PANELS = ["welcome", "progress", "live", "result", "keep", "not-kept"];

// Whatever makes a side request fail also fails the job, whose status then says why.
const reportedByTheJob = () => {};

export function startMatch() {
  const [form, status, cancel] = ["match-form", "match-status", "cancel"].map(byId);
  const source = startSource(form);
  const view = viewer(byId("result"));
  const offerToKeep = startKeeping();

  async function match() {
    const live = liveChart();
    const onRunning = (job) => {
      cancel.disabled = false;
      cancel.onclick = () => post(`jobs/${job.id}/cancel`).catch(reportedByTheJob);
      showProgress(job);
      if (job.size !== null) live.follow(job);
      const doing = job.cancelled ? "Stopping" : job.size === null ? "Preparing" : "Searching";
      if (!status.textContent.startsWith(doing)) say(status, `${doing}…`, "busy");
    };
    await source.ready();
    const job = await run("match", valuesOf(form), { onRunning }).finally(live.end);
    showProgress(job);
    showOnly("progress", "result", job.cypher ? "keep" : "not-kept");
    view(jobSubject(job));
    offerToKeep(job);
    return verdict(job);
  }

  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = byId("run").ariaDisabled = true;
    byId("figures").replaceChildren();
    byId("notes").replaceChildren();
    showOnly("progress");
    byId("progress").scrollIntoView({ block: "nearest" });
    await attempt(status, "Preparing…", match);
    if (document.activeElement === cancel) byId("run").focus({ preventScroll: true });
    form.ariaBusy = byId("run").ariaDisabled = null;
    cancel.disabled = true;
    byId("progress").scrollIntoView({ block: "nearest" });
  };

  get("server").then(({ algorithms, defaultTimeLimit }) => {
    byId("algorithms").append(...algorithms.map((name) => new Option(name)));
    form.elements.timeLimit.placeholder = defaultTimeLimit;
  }, reportedByTheJob);
  return source.refresh;
}

function showOnly(...shown) {
  for (const panel of PANELS) byId(panel).hidden = !shown.includes(panel);
}

function showProgress({ size, upperBound, gap, summary, seconds, notes }) {
  const known = (value, format) => (value === null || value === undefined ? "–" : format(value));
  showFigures(byId("figures"), {
    Pairings: known(size, count),
    "Upper bound": known(upperBound, count),
    Gap: known(gap, percent),
    "Timed edges": known(summary?.timedEdges, count),
    Candidates: known(summary?.candidates, count),
    Seconds: seconds.toFixed(1),
  });
  byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
}

function verdict({ size, upperBound, cancelled }) {
  if (size === upperBound) return "Optimal: no matching is larger.";
  const ending = cancelled ? "Cancelled. This is the best so far" : "The best that was found";
  return `${ending}: the optimum has at most ${count(upperBound - size)} more.`;
}

/** The chart of a running search, drawn one at a time and not too often. */
function liveChart() {
  const controller = new AbortController();
  let due = 0;
  async function follow(job) {
    if (performance.now() < due) return;
    due = Infinity;
    byId("live").hidden = false;
    const path = `jobs/${job.id}/charts/search`;
    await showChart(byId("live"), path, {}, controller.signal).catch(reportedByTheJob);
    due = performance.now() + 700;
  }
  function end() {
    controller.abort();
    byId("live").hidden = true;
    byId("live").replaceChildren();
  }
  return { follow, end };
}
