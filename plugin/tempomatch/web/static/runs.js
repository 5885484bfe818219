// The Runs section: list, open, download and compare the runs in Neo4j.

import { download, get } from "./api.js";
import { attempt, button, byId, count, element, percent, showFigures } from "./dom.js";
import { PAGE_ROWS, pager, table } from "./table.js";
import { runSubject, viewer } from "./viewer.js";

const FACTS = {
  pairings: (run) => count(run.size),
  "upper bound": (run) => count(run.upperBound),
  gap: (run) => (run.status === "optimal" ? "optimal" : percent(run.gap)),
  resolution: (run) => run.resolution,
  gamma: (run) => run.gamma,
  delta: (run) => run.delta,
  written: (run) => new Date(run.createdAt).toLocaleString("sv").slice(0, 16),
};
const HEADINGS = ["", "name", ...Object.keys(FACTS), ""];
const COMPARED = {
  "relationship type": (run) => run.relationshipType,
  window: (run) => `${run.start ?? "first"} to ${run.end ?? "last"}`,
  algorithm: (run) => run.algorithm,
  ...FACTS,
};

export function startRuns() {
  const status = byId("runs-status");
  const view = viewer(byId("opened"));
  const ticked = new Map();

  function tick(run, checked) {
    if (checked) ticked.set(run.name, run);
    else ticked.delete(run.name);
    byId("compare").disabled = ticked.size !== 2;
  }

  function open({ name }) {
    byId("opened-name").textContent = name;
    reveal("opened");
    view(runSubject(name));
  }

  function row(run) {
    const { name } = run;
    const box = element("input", {
      type: "checkbox",
      checked: ticked.has(name),
      ariaLabel: `Compare ${name}`,
      onchange: () => tick(run, box.checked),
    });
    const save = () =>
      attempt(status, "Downloading…", () => download("runs/pairings", { run: name }, name));
    return [
      box,
      button(name, () => open(run), { className: "link" }),
      ...Object.values(FACTS).map((fact) => fact(run)),
      button("CSV", save, { className: "link", ariaLabel: `Download ${name}` }),
    ];
  }

  const list = (offset) =>
    attempt(status, "Loading…", async () => {
      const page = await get("runs", { kind: "matching", offset, limit: PAGE_ROWS });
      const runs = table("Runs", HEADINGS, page.rows.map(row));
      byId("runs").replaceChildren(...(page.total ? [runs, pager(page, list)] : []));
      byId("no-runs").hidden = page.total > 0;
      byId("compare").hidden = byId("compare-hint").hidden = page.total < 2;
    });

  byId("compare").onclick = () =>
    attempt(status, "Comparing…", () => compare(...ticked.values()));

  return () => {
    ticked.clear();
    byId("compare").disabled = byId("opened").hidden = byId("comparison").hidden = true;
    list(0);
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
