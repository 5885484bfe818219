// Choosing the timed edges: a relationship type or a file, and a look at what is in it.

import { get, run, upload } from "./api.js";
import { attempt, byId, count, valuesOf } from "./dom.js";

// Looking at a type reads all of it, which nobody has asked for yet.
const MOST_READ_UNASKED = 2_000_000;

/** Returns `refresh`, which lists the types again, and `ready`, which waits for work under way. */
export function startSource(form) {
  const [status, types, file] = ["source-status", "types", "file"].map(byId);
  const [graphFields, fileFields] = ["graph-fields", "file-fields"].map(byId);
  const suggested = { resolution: "", timeProperty: "" };
  let sizes = new Map();
  let queue = Promise.resolve();

  // One step at a time, so that quick changes never use up the server's jobs.
  function enqueue(busyText, step) {
    queue = queue.then(() => attempt(status, busyText, step));
  }

  async function listTypes() {
    const chosen = types.value;
    const found = (await get("types")).types;
    sizes = new Map(found.map(({ name, size }) => [name, size]));
    const options = found.map(({ name }) => new Option(name, name, false, name === chosen));
    types.replaceChildren(...options);
  }

  async function sendFile() {
    byId("upload").value = "";
    if (file.files.length) byId("upload").value = (await upload(file.files[0])).id;
  }

  async function describe() {
    suggest({});
    const fields = fileFields.disabled ? graphFields : fileFields;
    const isOurs = ([name]) => fields.elements.namedItem(name);
    const source = Object.fromEntries(Object.entries(valuesOf(form)).filter(isOurs));
    if (fields === fileFields && !source.upload) return "CSV, Parquet, JSON or Excel.";
    if (fields === graphFields && !source.relationshipType) {
      return "This database has no relationships. Use tempomatch load, or choose a file.";
    }
    const size = sizes.get(source.relationshipType);
    if (size > MOST_READ_UNASKED) return `${count(size)} rows.`;
    const found = (await run("inspect", source)).summary;
    if (found.first === null) throw new Error(found.notes.join(" ") || "There are no timed edges.");
    suggest(found);
    const { rows, vertices, first, last } = found;
    return `${count(rows)} rows among ${count(vertices)} vertices, from ${first} to ${last}.`;
  }

  /** A suggestion never replaces what the user has typed. */
  function suggest(found) {
    for (const [name, before] of Object.entries(suggested)) {
      const field = form.elements[name];
      if (field.value && field.value !== before) continue;
      field.value = suggested[name] = String(found[name] ?? "");
    }
  }

  function refresh() {
    const fromFile = byId("from-file").checked;
    graphFields.hidden = graphFields.disabled = fromFile;
    fileFields.hidden = fileFields.disabled = !fromFile;
    enqueue("Looking at the data…", () => (fromFile ? describe() : listTypes().then(describe)));
  }

  byId("source").onchange = ({ target }) => {
    if (target === file) enqueue("Uploading…", () => sendFile().then(describe));
    else if (target.type === "radio") refresh();
    else enqueue("Looking at the data…", describe);
  };

  async function ready() {
    await queue;
    if (!fileFields.disabled && !byId("upload").value) throw new Error(status.textContent);
  }

  return { refresh, ready };
}
