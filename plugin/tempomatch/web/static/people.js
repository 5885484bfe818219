// The search for one person, or several, among the vertices of a schedule.

import { get } from "./api.js";
import { attempt, latestOnly } from "./dom.js";
import { counted } from "./words.js";

const MOST_OFFERED = 30;
let lists = 0;

/** Make `form` search. `onChange` is called whenever the chosen ids have changed. */
export function peopleSearch(form, status, onChange) {
  const [field, list] = [form.elements.search, form.querySelector("datalist")];
  const nextSignal = latestOnly();
  const chosen = new Set();
  let subject;
  field.setAttribute("list", (list.id = `people-${lists++}`));

  async function find(search, signal) {
    const query = { ...subject.query, search, limit: MOST_OFFERED };
    return (await get(`${subject.path}/vertices`, query, signal)).rows;
  }

  async function offer() {
    const found = await find(field.value, nextSignal());
    list.replaceChildren(
      ...found.map(({ vertex, pairings }) => new Option(counted(pairings, "pairing"), vertex)),
    );
  }

  async function choose() {
    const search = field.value;
    if (!search.trim()) return;
    const [best] = await find(search);
    if (!best) throw new Error(`Nobody here is called “${search}”.`);
    chosen.add(best.vertex);
    field.value = "";
    onChange();
  }

  field.onfocus = () => attempt(status, "", offer);
  // Picking from the list is an input that nobody typed.
  field.oninput = ({ inputType = "insertReplacementText" }) =>
    attempt(status, "", inputType === "insertReplacementText" ? choose : offer);
  form.onsubmit = (event) => {
    event.preventDefault();
    attempt(status, "", choose);
  };

  return {
    chosen: () => [...chosen],
    drop(id) {
      chosen.delete(id);
      field.focus();
      onChange();
    },
    searchIn(next) {
      subject = next;
      chosen.clear();
      list.replaceChildren();
      form.reset();
    },
  };
}
