// The first step: files, a relationship type, or a sample.

import { get, upload } from "./api.js";
import { attempt, button, byId, count, element, say } from "./dom.js";
import { adopt, changed, makeWayForData, onChange, plan, set } from "./plan.js";
import { FILES } from "./questions.js";
import { SAMPLES } from "./samples.js";

const MAIN_FILES = ["upload", "availability"];
const status = byId("source-status");

/** The number of relationships of each type. */
export const typeSizes = new Map();

/** `onSample` is called once a sample's data is in the plan. */
export function startSource(onSample) {
  for (const key of Object.keys(FILES)) {
    byId(MAIN_FILES.includes(key) ? "main-files" : "other-files").append(fileTile(key));
  }
  byId("samples").append(...SAMPLES.map((sample) => sampleTile(sample, onSample)));
  for (const radio of document.getElementsByName("from")) {
    radio.onchange = () => {
      plan.from = radio.value;
      makeWayForData();
      say(status);
      changed("data");
      refreshTypes();
    };
    onChange(() => (radio.checked = radio.value === plan.from));
  }
  byId("types").onchange = ({ target }) => chooseType(target.value);
  onChange(() => {
    byId("graph-tile").hidden = plan.from !== "graph";
    byId("types").value = plan.values.relationshipType ?? "";
    byId("more-files").open ||= Object.keys(plan.files).some((key) => !MAIN_FILES.includes(key));
  });
}

export async function refreshTypes() {
  if (plan.from !== "graph") return;
  await attempt(status, "Asking Neo4j…", async () => {
    const { types } = await get("types");
    for (const { name, size } of types) typeSizes.set(name, size);
    const options = types.map(({ name, size }) => new Option(`${name} (${count(size)})`, name));
    byId("types").replaceChildren(...options);
    if (!types.length)
      return "This database has no relationships yet. Start from a file, and load it.";
    if (plan.from === "graph" && !plan.values.relationshipType) chooseType(types[0].name);
    else changed("shown");
  });
}

function chooseType(name) {
  makeWayForData();
  set("relationshipType", name);
  changed("data");
}

/** Whether the file of the field `key` is the one whose columns the user chooses. */
const isTheData = (key) =>
  plan.from === "file" && (key === "upload" || (key === "availability" && !plan.files.upload));

function fileTile(key) {
  const { label, hint } = FILES[key];
  const field = element("input", { type: "file", id: `ask-${key}` });
  const state = element("span", { className: "file-name", id: `${field.id}-state` });
  field.setAttribute("aria-describedby", state.id);

  function replaceWith(file) {
    const before = plan.files[key];
    if (isTheData(key)) makeWayForData({ isMended: file?.name === before?.name });
    if (file) plan.files[key] = file;
    else delete plan.files[key];
    changed("data");
  }

  field.onchange = () => {
    const [file] = field.files;
    // A field that still held the file would report no change when it is chosen again.
    field.value = "";
    if (file) attempt(status, "Uploading…", async () => replaceWith(await upload(file)));
  };
  const remove = button("Remove", () => (replaceWith(undefined), field.focus()), {
    className: "link",
    ariaLabel: `Remove the file: ${label}`,
  });
  const heading = element("label", { htmlFor: field.id }, label);
  const parts = [heading, element("p", { className: "hint" }, hint), field];
  const tile = element(
    "div",
    { className: "tile file" },
    ...parts,
    element("p", {}, state, remove),
  );
  onChange(() => {
    const file = plan.files[key];
    tile.hidden = key === "upload" && plan.from === "graph";
    tile.classList.toggle("filled", Boolean(file));
    state.textContent = file?.name ?? "Choose a file, or drop it here";
    remove.hidden = !file;
  });
  return tile;
}

function sampleTile({ title, story, files, values }, onSample) {
  async function take() {
    const ids = {};
    for (const [key, name] of Object.entries(files)) {
      const content = await (await fetch(`static/samples/${name}`)).blob();
      ids[key] = (await upload(new File([content], name))).id;
    }
    adopt({ ...ids, ...values }, files, { sample: Object.values(ids) });
    changed("data");
    onSample();
  }
  const link = (name) => element("a", { href: `static/samples/${name}`, download: name }, name);
  return element(
    "div",
    { className: "tile sample" },
    button(title, () => attempt(status, "Uploading…", take)),
    element("p", { className: "hint" }, story),
    element("p", { className: "hint sample-files" }, ...Object.values(files).map(link)),
  );
}
