// Tables, and paging through the server's rows.

import { attempt, button, count, element } from "./dom.js";

const MOST_ROWS = 10_000;

/** A table that scrolls sideways where it must. Cells are text, numbers or elements. */
export function table(label, headings, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const head = element("thead", {}, row("th", headings));
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  const region = { className: "scrolls", role: "region", ariaLabel: label, tabIndex: 0 };
  return element("div", region, element("table", {}, head, body));
}

/**
 * The first page of some rows, with buttons that turn it, or the text `none` if there is no row.
 *
 * `fetchPage` takes an offset and a limit, and `draw` a page's rows. A `whole` list has as many
 * rows as the server sends at once.
 */
export async function pagedList(fetchPage, draw, { size, whole = false, none }) {
  const limit = whole ? MOST_ROWS : size;
  let page = await fetchPage({ offset: 0, limit });
  if (!page.total) return none && element("p", { className: "empty" }, none);
  const [content, place] = [element("div"), element("span")];
  const status = element("span", { className: "status", role: "status" });
  const turner = (label, step) =>
    button(
      label,
      ({ target }) => target.ariaDisabled !== "true" && attempt(status, "", () => turn(step)),
    );
  const [back, on] = [turner("Previous", -limit), turner("Next", limit)];

  async function turn(step) {
    page = await fetchPage({ offset: page.offset + step, limit });
    show();
    if (content.getBoundingClientRect().top < 0) content.scrollIntoView();
  }

  function show() {
    const { rows, offset, total } = page;
    content.replaceChildren(draw(rows));
    place.textContent = `${count(offset + 1)}–${count(offset + rows.length)} of ${count(total)}`;
    // Unlike `disabled`, this leaves the keyboard its place.
    back.ariaDisabled = offset === 0;
    on.ariaDisabled = offset + rows.length >= total;
  }

  show();
  const pager = element(
    "div",
    { className: "pager", hidden: page.total <= limit },
    status,
    place,
    back,
    on,
  );
  return element("div", {}, content, pager);
}
