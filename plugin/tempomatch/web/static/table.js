// Tables, and paging through the server's rows.

import { button, count, element } from "./dom.js";

export const PAGE_ROWS = 20;

/** A table that scrolls sideways where it must. Cells are text, numbers or elements. */
export function table(label, headings, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const head = element("thead", {}, row("th", headings));
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  const region = { className: "scrolls", role: "region", ariaLabel: label, tabIndex: 0 };
  return element("div", region, element("table", {}, head, body));
}

/** Where a page of rows lies in the whole, with buttons that call `turnTo` with an offset. */
export function pager({ rows, offset, total }, turnTo) {
  const end = offset + rows.length;
  const turn = (name, to, disabled) =>
    button(name, () => turnTo(to).then(() => refocus(name)), { name, disabled });
  return element(
    "div",
    { className: "pager", hidden: total <= PAGE_ROWS },
    element("span", {}, `${count(offset + 1)}–${count(end)} of ${count(total)}`),
    turn("Previous", Math.max(offset - PAGE_ROWS, 0), offset === 0),
    turn("Next", end, end >= total),
  );
}

/** Turning a page replaces its buttons, which would drop the keyboard's place. */
function refocus(name) {
  const enabled = document.querySelectorAll(".pager button:enabled");
  const shown = [...enabled].filter((turn) => turn.offsetParent);
  (shown.find((turn) => turn.name === name) ?? shown[0])?.focus();
}
