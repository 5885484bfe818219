// Keeping a matching: write it back as a run, or copy the Cypher call that finds it.

import { get, post } from "./api.js";
import { attempt, byId, count, say, valuesOf } from "./dom.js";

/** Returns the function that offers both for a finished job. */
export function startKeeping() {
  const [form, status, cypher] = ["write-form", "write-status", "cypher"].map(byId);
  let job;

  async function write() {
    const values = valuesOf(form);
    const runs = await get("runs", { name: values.run });
    if (runs.total && !confirm(`There is a run named “${values.run}”. Replace it?`)) return;
    const written = await post(`jobs/${job.id}/write`, values);
    return `Wrote ${count(written.relationshipsWritten)} pairings as the run “${written.run}”.`;
  }

  async function copy() {
    getSelection().selectAllChildren(cypher);
    // Browsers give the clipboard only to pages on localhost or HTTPS.
    if (!navigator.clipboard) return "Selected. Press Ctrl+C.";
    await navigator.clipboard.writeText(job.cypher);
    return "Copied.";
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    attempt(status, "Writing…", write);
  };
  byId("copy").onclick = () => attempt(byId("copy-status"), "", copy);

  return (finished) => {
    job = finished;
    cypher.textContent = job.cypher;
    say(status);
    say(byId("copy-status"));
  };
}
