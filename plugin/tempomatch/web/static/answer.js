// The last step: a job while it runs, and then what it found.

import { get, post } from "./api.js";
import { showChart } from "./chart.js";
import { byId, count, element, latestOnly, percent, say, showFigures } from "./dom.js";
import { previewed } from "./preview.js";
import { jobSubject, viewer } from "./viewer.js";
import { counted, dataText, explained, settingsText } from "./words.js";

const MEASURES = {
  kept: "Kept",
  moved: "Moved",
  differentPairs: "Different pairs",
  unpaired: "Without a pairing",
  breaks: "Idle breaks",
};
const [card, status, cancel] = ["answer", "match-status", "cancel"].map(byId);
const view = viewer(byId("result"));
const nextSignal = latestOnly();

// Whatever makes a side request fail also fails the job, whose status then says why.
const reportedByTheJob = () => {};

/** Empty the step, and stop following its job. Returns the signal of what comes next. */
export function showNoAnswer() {
  for (const part of ["asked", "figures", "notes", "live"]) byId(part).replaceChildren();
  for (const part of ["live", "result", "cancel"]) byId(part).hidden = true;
  card.classList.add("waiting");
  say(status);
  return nextSignal();
}

/** Follow a job to its end, and return it, unless another takes its place. */
export async function showAnswer(started) {
  const signal = showNoAnswer();
  card.classList.remove("waiting");
  byId("asked").textContent = [dataText(started), settingsText(started.request)]
    .filter(Boolean)
    .join(" · ");
  card.focus({ preventScroll: true });
  card.scrollIntoView();
  try {
    const job = await followed(started, signal);
    if (document.activeElement === cancel) card.focus({ preventScroll: true });
    cancel.hidden = true;
    if (job.summary) {
      showProgress(job);
      const told = await previewed();
      signal.throwIfAborted();
      const notes = job.notes.filter((note) => !told.includes(note));
      byId("notes").replaceChildren(...notes.map((note) => element("li", {}, ...explained(note))));
      byId("result").hidden = false;
      await view(jobSubject(job));
    }
    signal.throwIfAborted();
    if (job.error) say(status, explained(job.error), "error");
    else say(status, verdict(job), job.gap || !job.size ? "" : "good");
    if (document.activeElement === card) card.scrollIntoView();
    return job;
  } catch (error) {
    if (error.name !== "AbortError") throw error;
  }
}

async function followed(job, signal) {
  const live = liveChart(job.id);
  cancel.onclick = () => post(`jobs/${job.id}/cancel`).catch(reportedByTheJob);
  try {
    while (job.state === "running") {
      cancel.hidden = false;
      showProgress(job);
      if (job.size !== null && job.seconds > 1) live.draw();
      const doing = job.cancelled ? "Stopping" : job.size === null ? "Preparing" : "Searching";
      const text = [`${doing}…`, ...job.notes].join(" ");
      if (status.textContent !== text) say(status, text, "busy");
      job = await get(`jobs/${job.id}`, { wait: 0.25 }, signal);
    }
    return job;
  } finally {
    live.end();
  }
}

const isWeighted = (job) => job.totalWeight !== job.size || job.weightBound !== job.upperBound;

function showProgress(job) {
  const { size, totalWeight, weightBound, gap, summary, seconds } = job;
  const measures = Object.entries(MEASURES).map(([key, name]) => [name, summary?.[key]]);
  const figures = {
    Pairings: size,
    "Total weight": isWeighted(job) ? totalWeight : null,
    "Upper bound": weightBound,
    Gap: gap ? percent(gap) : null,
    ...Object.fromEntries(measures),
    "Timed edges": summary?.timedEdges,
    Candidates: summary?.candidates,
    Seconds: seconds.toFixed(1),
  };
  const known = Object.entries(figures).filter(([, value]) => (value ?? null) !== null);
  showFigures(
    byId("figures"),
    Object.fromEntries(known.map(([name, value]) => [name, count(value)])),
  );
}

function verdict(job) {
  const { size, totalWeight, weightBound, gap, cancelled } = job;
  if (!size && !gap) return "Nobody can meet with these settings.";
  if (!gap) return `Optimal: no schedule has more ${isWeighted(job) ? "weight" : "pairings"}.`;
  const missing = weightBound - totalWeight;
  const more = isWeighted(job) ? `${count(missing)} more weight` : counted(missing, "more pairing");
  const ending = cancelled ? "Stopped. This is the best so far" : "The best that was found";
  return `${ending}: at most ${more} could be had.`;
}

/** The chart of a running search, drawn one at a time and not too often. */
function liveChart(id) {
  const [place, controller] = [byId("live"), new AbortController()];
  let due = 0;
  async function draw() {
    if (performance.now() < due) return;
    due = Infinity;
    place.hidden = false;
    await showChart(place, `jobs/${id}/charts/search`, {}, controller.signal).catch(
      reportedByTheJob,
    );
    due = performance.now() + 700;
  }
  function end() {
    controller.abort();
    place.hidden = true;
  }
  return { draw, end };
}
