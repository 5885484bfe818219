// What the user has chosen so far. It lasts for as long as the browser tab does, reloads included.

import { FILES, QUESTIONS, ROLES } from "./questions.js";

const KEY = "tempomatch-plan";
const SUGGESTIBLE = "gamma resolution timeUnit wholeSlots maxPerPair prefer keepDirection".split(
  " ",
);
const blank = () => ({ from: "file", files: {}, values: {}, suggested: [], typed: [], sample: [] });

/**
 * `files` have an `id` and a `name`, and `values` are the options. Both go by their fields in the
 * API. A `suggested` value gives way to the next suggestion, and a `typed` one to none.
 * `sample` has the ids of the files that came with a sample.
 */
export const plan = { ...blank(), ...JSON.parse(sessionStorage.getItem(KEY)) };
const listeners = [];

/** `listener` hears what changed: the "data", its "reading", a "wish", or only what is "shown". */
export const onChange = (listener) => listeners.push(listener);

export function changed(what) {
  sessionStorage.setItem(KEY, JSON.stringify(plan));
  for (const listener of listeners) listener(what);
}

export const hasData = () =>
  Boolean(
    plan.from === "graph"
      ? plan.values.relationshipType
      : (plan.files.upload ?? plan.files.availability),
  );

export const readsData = (key) =>
  key in ROLES ||
  key === "relationshipType" ||
  QUESTIONS.some((one) => one.key === key && one.reads);

const isTimed = (key) => QUESTIONS.some((one) => one.key === key && one.timed);

/** Set an option as the user's own choice. Empty text leaves it to the server. */
export function set(key, value) {
  if (value === "") delete plan.values[key];
  else plan.values[key] = value;
  plan.suggested = plan.suggested.filter((other) => other !== key);
  plan.typed = [...new Set([...plan.typed, key])];
}

export function suggest(values) {
  for (const key of plan.suggested) delete plan.values[key];
  plan.suggested = Object.keys(values).filter((key) => !plan.typed.includes(key));
  for (const key of plan.suggested) plan.values[key] = values[key];
  changed("shown");
}

export function forget(isForgotten) {
  for (const key of Object.keys(plan.values).filter(isForgotten)) delete plan.values[key];
  plan.typed = plan.typed.filter((key) => !isForgotten(key));
}

/** Drop what was said of the data before. Lengths stay where it is the same data, mended. */
export function makeWayForData({ isMended = false } = {}) {
  if (plan.sample.length) {
    const own = Object.entries(plan.files).filter(([, { id }]) => !plan.sample.includes(id));
    Object.assign(plan, blank(), { from: plan.from, files: Object.fromEntries(own) });
  }
  forget((key) => readsData(key) || plan.suggested.includes(key) || (!isMended && isTimed(key)));
}

/** Start again from these fields of a request, with the `names` of the files among them. */
export function adopt(fields, names, more = {}) {
  const { run, writeRelationshipType, ...values } = fields;
  const files = {};
  for (const [key, name] of Object.entries(names)) {
    files[key] = { id: values[key], name };
    delete values[key];
  }
  const from = values.relationshipType ? "graph" : "file";
  const typed = [...Object.keys(values), ...SUGGESTIBLE];
  Object.assign(plan, blank(), { from, files, values, typed }, more);
}

/** The body of a request, with the files and those options that are `wanted`. */
export function request(wanted = () => true) {
  const fits = (key) => {
    const asked = QUESTIONS.filter((one) => one.key === key);
    return (
      key in ROLES || !asked.length || asked.some(({ only }) => (only ?? plan.from) === plan.from)
    );
  };
  const files = Object.keys(FILES)
    .filter((key) => plan.files[key] && (key !== "upload" || plan.from === "file"))
    .map((key) => [key, plan.files[key].id]);
  const values = Object.entries(plan.values).filter(([key]) => fits(key) && wanted(key));
  return Object.fromEntries([...files, ...values]);
}
