// Building and filling elements. Text only ever enters the page as text, never as markup.

export const byId = (id) => document.getElementById(id);

/** An element with these properties and children. Strings become text nodes. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);

/** A bound on float weights has a safety margin in its last digits, which is left out. */
export const count = (number) =>
  number.toLocaleString("en", Number.isInteger(number) ? {} : { maximumSignificantDigits: 9 });

export const percent = (share) => `${(100 * share).toFixed(2)} %`;

/** The fields of a form that are enabled and filled in, by name. */
export function valuesOf(form) {
  const filled = [...new FormData(form)].filter(([, value]) => value.trim?.());
  return Object.fromEntries(filled);
}

/** Show text or a list of nodes in a status, or clear it. `tone` is error, notice, busy or good. */
export function say(status, message = [], tone = "") {
  status.replaceChildren(...[message].flat().filter(Boolean));
  status.dataset.tone = tone;
}

/** Run `action`, showing `busyText` meanwhile, and then the text that it returns, or its error. */
export async function attempt(status, busyText, action) {
  say(status, busyText, busyText && "busy");
  try {
    say(status, await action());
  } catch (error) {
    if (error.name !== "AbortError") say(status, error.message, "error");
  }
}

/** A source of abort signals, each of which ends the one before: a late answer is never shown. */
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

/** Fill a description list with headline figures. */
export function showFigures(list, figures) {
  const tile = ([name, value]) => {
    const made = element("div", {}, element("dt", {}, name), element("dd", {}, value));
    made.dataset.name = name;
    return made;
  };
  list.replaceChildren(...Object.entries(figures).map(tile));
}
