// The server's recent schedules, each of which can be opened again or stopped.

import { get, post } from "./api.js";
import { attempt, button, byId, element, percent } from "./dom.js";
import { table } from "./table.js";
import { counted, dataText, settingsText } from "./words.js";

const HEADINGS = ["Data", "Settings", "Size", "State", "Started"];

export const localTime = (iso) =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export const listJobs = () =>
  attempt(byId("jobs-status"), "Loading…", async () => {
    const { jobs } = await get("jobs", { procedure: "match" });
    byId("jobs").replaceChildren(
      jobs.length ? table("Recent schedules", HEADINGS, jobs.map(row)) : "",
    );
    if (!jobs.length) return "None yet. The server keeps the latest until it stops.";
  });

function row(job) {
  return [
    element("a", { href: `#jobs/${job.id}` }, dataText(job) || "Schedule"),
    element("span", { className: "wraps" }, settingsText(job.request)),
    job.size === null ? "" : counted(job.size, "pairing"),
    stateOf(job),
    localTime(job.createdAt),
  ];
}

function stateOf({ id, state, gap }) {
  if (state === "failed") return "failed";
  if (state === "done") return gap ? `gap ${percent(gap)}` : "optimal";
  const stop = () =>
    attempt(byId("jobs-status"), "Stopping…", () =>
      post(`jobs/${id}/cancel`, {}, { wait: 30 }).then(listJobs),
    );
  return element("span", {}, "running ", button("Stop", stop, { className: "link" }));
}
