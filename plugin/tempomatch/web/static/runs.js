// The History section: recent jobs, and the runs in Neo4j to open, download, compare and delete.

import { download, get, remove } from "./api.js";
import { attempt, button, byId, count, element, percent, showFigures } from "./dom.js";
import { listJobs, localTime } from "./jobs.js";
import { pagedList, table } from "./table.js";
import { runSubject, viewer } from "./viewer.js";
import { counted, settingsText } from "./words.js";

const PAGE_ROWS = 20;
const UNREACHABLE = 503;

const settingsOf = (run) =>
  settingsText({ ...run, algorithm: null, delta: run.delta > (run.gamma ?? 1) ? run.delta : null });
const FACTS = {
  Data: (run) => run.relationshipType ?? "a query",
  Settings: (run) => element("span", { className: "wraps" }, settingsOf(run)),
  Size: (run) => counted(run.size, "pairing"),
  State: (run) => (run.status === "optimal" ? "optimal" : `gap ${percent(run.gap)}`),
  Written: (run) => localTime(run.createdAt),
};
const HEADINGS = ["Compare", "Name", ...Object.keys(FACTS), "Actions"];
const COMPARED = {
  ...FACTS,
  Settings: settingsOf,
  "Total weight": (run) => count(run.totalWeight),
  "Upper bound": (run) => count(run.weightBound),
  Algorithm: (run) => run.algorithm,
};

export const runAddress = (name) => `#runs/${encodeURIComponent(name)}`;

export function startRuns() {
  const status = byId("runs-status");
  const view = viewer(byId("opened"));
  const ticked = new Map();

  function tick(run, checked) {
    if (checked) ticked.set(run.name, run);
    else ticked.delete(run.name);
    byId("compare").disabled = ticked.size !== 2;
  }

  async function open(name) {
    const [run] = (await get("runs", { name })).rows;
    if (!run) throw new Error(`There is no run named “${name}”.`);
    byId("opened-name").textContent = name;
    const facts = [FACTS.Data(run), settingsOf(run), FACTS.Size(run), FACTS.State(run)];
    byId("opened-asked").textContent = facts.join(" · ");
    reveal("opened");
    await view(runSubject(name));
    byId("opened").scrollIntoView();
  }

  async function drop({ name, size }) {
    if (!confirm(`Delete the run “${name}” and its ${counted(size, "pairing")} from Neo4j?`))
      return;
    await remove("runs", { run: name });
    history.replaceState(null, "", "#runs");
    await list();
    return `Deleted the run “${name}”.`;
  }

  function row(run) {
    const { name } = run;
    const box = element("input", {
      type: "checkbox",
      checked: ticked.has(name),
      ariaLabel: `Compare ${name}`,
      onchange: () => tick(run, box.checked),
    });
    const save = () => download("runs/pairings", { run: name, format: "csv" }, name);
    const action = (label, ariaLabel, busyText, work) =>
      button(label, () => attempt(status, busyText, work), { className: "link", ariaLabel });
    // A link to the address that is open already would do nothing.
    function reopen({ target }) {
      if (target.hash === location.hash) reveal("opened");
    }
    return [
      box,
      element("a", { href: runAddress(name), onclick: reopen }, name),
      ...Object.values(FACTS).map((fact) => fact(run)),
      element(
        "span",
        { className: "actions" },
        action("CSV", `Download ${name}`, "Downloading…", save),
        action("Delete", `Delete ${name}`, "Deleting…", () => drop(run)),
      ),
    ];
  }

  async function list() {
    ticked.clear();
    byId("compare").disabled = byId("opened").hidden = byId("comparison").hidden = true;
    const fetchPage = async (place) => {
      const page = await get("runs", { kind: "matching", ...place });
      byId("no-runs").hidden = page.total > 0;
      byId("compare").hidden = byId("compare-hint").hidden = page.total < 2;
      return page;
    };
    const draw = (runs) => table("Runs", HEADINGS, runs.map(row));
    byId("runs").replaceChildren((await pagedList(fetchPage, draw, { size: PAGE_ROWS })) ?? "");
  }

  byId("compare").onclick = () => attempt(status, "Comparing…", () => compare(...ticked.values()));

  return (name) => {
    listJobs();
    attempt(status, "Loading…", async () => {
      try {
        await list();
      } catch (error) {
        // Files need no database, so its absence is no fault.
        if (error.status === UNREACHABLE) return error.message;
        throw error;
      }
      if (name) await open(name);
    });
  };
}

async function compare(one, other) {
  const overlap = await get("runs/comparison", { run: one.name, other: other.name });
  showFigures(byId("overlap"), {
    "Pairings in both": count(overlap.inBoth),
    [`Only in ${one.name}`]: count(overlap.onlyInRun),
    [`Only in ${other.name}`]: count(overlap.onlyInOther),
  });
  const rows = Object.entries(COMPARED).map(([label, fact]) => {
    const values = [one, other].map(fact);
    const tag = values[0] === values[1] ? "span" : "strong";
    return [label, ...values.map((value) => element(tag, {}, value))];
  });
  byId("differences").replaceChildren(table("Comparison", ["", one.name, other.name], rows));
  reveal("comparison");
}

function reveal(shown) {
  for (const card of ["opened", "comparison"]) byId(card).hidden = card !== shown;
  byId(shown).focus();
}
