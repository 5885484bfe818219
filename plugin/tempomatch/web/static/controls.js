// A labelled control for each question, which shows the plan's value and changes it.

import { byId, element } from "./dom.js";
import { changed, onChange, plan, readsData, set } from "./plan.js";
import { UNITS, lengthText, partsOf } from "./words.js";

const input = (placeholder = "", more = {}) => element("input", { placeholder, ...more });
const optionsOf = (choices) =>
  Object.entries(choices).map(([value, text]) => new Option(text, value));
const plain = (field) => ({
  fields: [field],
  get: () => field.value.trim(),
  show: (value) => (field.value = value),
});

// Each kind has its `fields`, the first of which gets the label. `get` reads them as one value.
const KINDS = {
  text: ({ placeholder }) => plain(input(placeholder)),
  number: ({ placeholder }) => plain(input(placeholder, { inputMode: "decimal" })),
  choice: ({ choices }) => plain(element("select", {}, ...optionsOf(choices))),

  tick({ ticked }) {
    const box = input("", { type: "checkbox" });
    const show = (value) => (box.checked = value === ticked);
    return { fields: [box], get: () => (box.checked ? ticked : ""), show };
  },

  length({ key, label, placeholder }) {
    const amount = input(placeholder, { inputMode: "decimal" });
    const units = { ...UNITS, "": key === "resolution" ? "time units" : "slots" };
    const unit = element("select", { ariaLabel: `${label}: unit` }, ...optionsOf(units));
    const get = () => {
      const typed = amount.value.trim();
      return /^[\d.]+$/.test(typed) ? typed + unit.value : typed;
    };
    const show = (value) => {
      if (value) [amount.value, unit.value] = partsOf(value);
      else [amount.value, unit.value] = ["", partsOf(plan.values.gamma ?? "1m")[1]];
    };
    return { fields: [amount, unit], get, show };
  },

  quota({ label, placeholder }) {
    const most = input(placeholder, { inputMode: "numeric" });
    const period = input("the whole plan", { ariaLabel: `${label}: period` });
    period.setAttribute("list", "periods");
    const get = () => {
      const [count, within] = [most, period].map((field) => field.value.trim());
      return count && within ? `${count}/${within}` : count;
    };
    const show = (value) => {
      const [, count = value, within = ""] = /^(\d+)\/([^,;]+)$/.exec(value) ?? [];
      most.value = count;
      period.value = /\D/.test(within) ? lengthText(within) : within;
    };
    return { fields: [most, element("span", {}, "times in"), period], get, show };
  },
};

function control(question) {
  const { key, kind, label, only } = question;
  const { fields, get, show } = KINDS[kind](question);
  const id = (fields[0].id = `ask-${key}`);
  const term = element("code", { className: "term", id: `${id}-term` }, key);
  fields[0].setAttribute("aria-describedby", term.id);
  const heading = element("div", {}, element("label", { htmlFor: id }, label), term);
  const node = element(
    "div",
    { className: `question ${kind}` },
    heading,
    element("div", {}, ...fields),
  );
  let shown;

  node.onchange = () => {
    set(key, (shown = get()));
    changed(readsData(key) ? "reading" : "wish");
  };
  return {
    node,
    refresh(what) {
      const value = plan.values[key] ?? "";
      const isIdle = value === "" && !node.contains(document.activeElement);
      if (value !== shown || isIdle || what === "data")
        show(kind === "tick" ? value : String(value));
      shown = value;
      node.hidden = (only ?? plan.from) !== plan.from || fields[0].options?.length === 0;
      return !node.hidden && get() !== "" && value !== "";
    },
  };
}

/** Put groups of questions into `place`. A group with a title is folded, and counts its answers. */
export function ask(place, groups) {
  for (const [title, questions] of Object.entries(groups)) {
    const controls = questions.map(control);
    const grid = element("div", { className: "questions" }, ...controls.map(({ node }) => node));
    const badge = element("span", { className: "badge" });
    place.append(title ? element("details", {}, element("summary", {}, title, badge), grid) : grid);
    onChange((what) => {
      const answered = controls.filter(({ refresh }) => refresh(what)).length;
      badge.textContent = answered ? `${answered} set` : "";
      grid.hidden = controls.every(({ node }) => node.hidden);
    });
  }
}

/** Give the question `key` its choices, which only the server knows. */
export function offer(key, choices) {
  const select = byId(`ask-${key}`);
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
  select.value = plan.values[key] ?? "";
  changed("shown");
}
