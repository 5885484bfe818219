// Keeping a schedule in Neo4j: load its file, write it back as a run, or copy its Cypher call.

import { get, post, run } from "./api.js";
import { attempt, byId, element, say, valuesOf } from "./dom.js";
import { adopt, changed } from "./plan.js";
import { QUESTIONS, ROLES } from "./questions.js";
import { runAddress } from "./runs.js";
import { refreshTypes } from "./source.js";
import { counted } from "./words.js";

const isAboutTheFile = (key, value) =>
  ["upload", "bipartite", "skipBadRows"].includes(key) ||
  (key in ROLES && `${key}=${value}` !== "weight=count") ||
  QUESTIONS.some((one) => one.key === key && one.only === "file");

/** Returns the function that offers this for a finished job, or for none. `solve` runs the plan. */
export function startKeeping(solve) {
  const [card, status, cypher] = ["keep", "keep-status", "cypher"].map(byId);
  const [loadForm, writeForm] = ["load-form", "write-form"].map(byId);
  let job;

  async function load() {
    const { request, files } = job;
    const part = (wanted) =>
      Object.fromEntries(Object.entries(request).filter(([key, value]) => wanted(key, value)));
    // Positions are linked slot by slot, and the window closes open intervals.
    const times = ["timezone", "timeUnit"];
    if (request.radius) times.push("resolution", "origin");
    if (request.endTime) times.push("start", "end");
    const reading = part((key, value) => isAboutTheFile(key, value) || times.includes(key));
    const { summary } = await run("load", { ...reading, ...valuesOf(loadForm) });
    const { upload, ...tables } = files;
    const { relationshipType, targetLabel } = summary;
    const rest = part((key, value) => !isAboutTheFile(key, value));
    adopt({ ...rest, relationshipType, ...(request.place && { place: targetLabel }) }, tables);
    changed("data");
    await refreshTypes();
    await solve();
    card.open = true;
    writeForm.elements.run.focus();
    return `Loaded ${counted(summary.created, "new row")} as ${relationshipType}. Now name the run.`;
  }

  async function write() {
    const values = valuesOf(writeForm);
    const runs = await get("runs", { name: values.run });
    if (runs.total && !confirm(`There is a run named “${values.run}”. Replace it?`)) return;
    const written = await post(`jobs/${job.id}/write`, values);
    const link = element("a", { href: runAddress(written.run) }, written.run);
    return [`Wrote ${counted(written.relationshipsWritten, "pairing")} to the run `, link, "."];
  }

  async function copy() {
    getSelection().selectAllChildren(cypher);
    // Browsers give the clipboard only to pages on localhost or HTTPS.
    if (!navigator.clipboard) return "Selected. Press Ctrl+C.";
    await navigator.clipboard.writeText(job.cypher);
    return "Copied.";
  }

  const submitting = (busyText, action) => (event) => {
    event.preventDefault();
    attempt(status, busyText, action);
  };
  loadForm.onsubmit = submitting("Loading…", load);
  writeForm.onsubmit = submitting("Writing…", write);
  byId("copy").onclick = () => attempt(byId("copy-status"), "", copy);

  return (finished) => {
    job = finished;
    // A calendar with no other data has no rows that could be relationships.
    card.hidden = !(job?.cypher ?? job?.files.upload);
    loadForm.hidden = Boolean(job?.cypher);
    writeForm.hidden = byId("in-cypher").hidden = !job?.cypher;
    cypher.textContent = job?.cypher;
    say(status);
    say(byId("copy-status"));
  };
}
