// The second step: the first rows, a role for each column, and what reading them all came to.

import { run } from "./api.js";
import { ask, offer } from "./controls.js";
import { byId, element, say } from "./dom.js";
import {
  changed,
  forget,
  hasData,
  onChange,
  plan,
  readsData,
  request,
  set,
  suggest,
} from "./plan.js";
import { READING, ROLES } from "./questions.js";
import { typeSizes } from "./source.js";
import { table } from "./table.js";
import { counted, explained, timeText } from "./words.js";

// Looking at a type reads all of it, which nobody has asked for yet.
const MOST_READ_UNASKED = 2_000_000;
const NEEDS_A_CALENDAR =
  "No column looks like a time, so these are wishes: now add a calendar above. " +
  "If one does hold the times, give it that role.";
const TIMES = ["time", "endTime", "duration"];
const ROLES_OF = {
  pairs: ["source", "target", ...TIMES, "weight", "request", "length", "place"],
  visits: ["id", "place", ...TIMES],
  calendar: ["id", ...TIMES],
  positions: ["id", "time", "coordinates", "latitude", "longitude"],
};

const status = byId("reading-status");
let queue = Promise.resolve();
let changes = 0;
let isNew = false;
let notes = [];

/** Resolves once the data has been looked at as the plan now has it, with the notes on that. */
export async function previewed() {
  for (let awaited; awaited !== queue;) await (awaited = queue);
  return notes;
}

export function startPreview() {
  ask(byId("reading-questions"), READING);
  onChange((what) => {
    if (what === "data") {
      isNew = !plan.typed.some(readsData);
      byId("first-rows").replaceChildren();
    }
    if (what === "data" || what === "reading") lookAgain();
  });
  lookAgain();
}

// One look at a time, so that quick changes never use up the server's jobs.
function lookAgain() {
  const change = ++changes;
  const isLatest = () => change === changes;
  queue = queue.then(async () => {
    if (!isLatest()) return;
    showNotes([]);
    if (!hasData()) return say(status);
    say(status, "Reading…", "busy");
    await look(isLatest).catch((error) => isLatest() && showProblem(error.message));
  });
}

async function look(isLatest) {
  const size = plan.from === "graph" && typeSizes.get(plan.values.relationshipType);
  if (size > MOST_READ_UNASKED) return say(status, `${counted(size, "row")}: too many to preview.`);
  const job = await run(
    "preview",
    request((key) => readsData(key) && !plan.suggested.includes(key)),
  );
  if (!isLatest()) return;
  const { summary } = job;
  if (isNew && takeShape(summary.shape)) return look(isLatest);
  isNew = false;
  offer(
    "sheet",
    summary.sheets.length
      ? [["", "As detected"], ...summary.sheets.map((name) => [name, name])]
      : [],
  );
  showRows(summary);
  showNotes(job.notes);
  if (summary.shape?.kind === "wishes") return say(status, NEEDS_A_CALENDAR, "notice");
  // A message may end with the first rows, which the table shows already.
  if (summary.problem) return showProblem(summary.problem.split(" It begins:")[0]);
  suggest(summary.suggested);
  say(status, factsText(summary.facts), "good");
}

/** Read a new file as what it looks like. Returns whether that changed the plan. */
function takeShape(shape) {
  isNew = false;
  if (!shape || shape.kind === "wishes" || !plan.files.upload) return false;
  if (shape.kind === "calendar") {
    plan.files.availability = plan.files.upload;
    delete plan.files.upload;
  }
  for (const [key, value] of Object.entries(shape.options)) set(key, value);
  changed("shown");
  return true;
}

function readAs() {
  if (!plan.files.upload) return "calendar";
  return plan.values.radius ? "positions" : plan.values.place ? "visits" : "pairs";
}

function factsText({ rows, vertices, first, last }) {
  const kind = plan.from === "graph" ? "pairs" : readAs();
  const noun = { pairs: "row", visits: "visit", calendar: "free time", positions: "position" }[
    kind
  ];
  const when = first === null ? "" : `, from ${timeText(first)} to ${timeText(last)}`;
  return `${counted(rows, noun)} with ${counted(vertices, "name")}${when}.`;
}

function showProblem(message) {
  say(status, explained(message), "error");
  byId("reading").querySelector("details").open = true;
}

function showNotes(found) {
  notes = found;
  byId("reading-notes").replaceChildren(
    ...notes.map((note) => element("li", {}, ...explained(note))),
  );
}

function showRows({ columns, rows, roles }) {
  const focused = document.activeElement.id;
  const names = columns.map((name, at) => name || `Column ${at + 1}`);
  // An option names a column by its name where that is enough, and else by its number from 1.
  const isEnough = (name) =>
    /^[^,]*[^\d,][^,]*$/.test(name) && columns.indexOf(name) === columns.lastIndexOf(name);
  const ids = columns.map((name, at) => (isEnough(name) ? name : String(at + 1)));
  const found = columns.map((_, at) =>
    roleOf(
      ids[at],
      Object.keys(roles).find((role) => roles[role] === at),
    ),
  );
  const heading = (name, at) =>
    plan.from === "graph" ? name : element("div", {}, name, roleChoice(name, at, ids, found));
  byId("first-rows").replaceChildren(
    columns.length ? table("The first rows", names.map(heading), rows) : "",
  );
  if (focused.startsWith("role-")) byId(focused)?.focus();
}

/** The role that the user gave a column, or else the one that was `detected`. */
function roleOf(id, detected) {
  const given = Object.keys(ROLES).find((key) => String(plan.values[key]).split(",").includes(id));
  const role = given ?? detected ?? "";
  return role && !(role in ROLES) && readAs() === "positions" ? "coordinates" : role;
}

function roleChoice(name, at, ids, roles) {
  const offered = new Set([...ROLES_OF[readAs()], roles[at]].filter(Boolean));
  const options = [...offered].map((key) => new Option(ROLES[key] ?? "Part of a time", key));
  const properties = { id: `role-${at}`, ariaLabel: `Role of ${name}` };
  const select = element("select", properties, new Option("Not used", ""), ...options);
  select.value = roles[at];
  select.classList.toggle("unused", !roles[at]);
  select.onchange = () => {
    const [before, role] = [roles[at], select.value];
    roles[at] = role;
    // Visits and pairs have different roles, and a row has an end or a duration.
    const rival = { endTime: "duration", duration: "endTime" }[role];
    const isOtherKind = [before, role].includes("place");
    forget(
      (key) =>
        key === before || key === rival || (isOtherKind && key in ROLES && !TIMES.includes(key)),
    );
    const coordinates = ids.filter((_, other) => roles[other] === "coordinates");
    if ([before, role].includes("coordinates")) set("coordinates", coordinates.join(","));
    if (role in ROLES && role !== "coordinates") set(role, ids[at]);
    changed("reading");
  };
  return select;
}
