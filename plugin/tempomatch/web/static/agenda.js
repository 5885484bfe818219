// A schedule as lists: by day, by person, as a table, and who is not in it.
//
// Each fills a `panel` with the rows of a `subject` that a `query` chooses.
// For print, it is `whole`.

import { get } from "./api.js";
import { count, element } from "./dom.js";
import { pagedList, table } from "./table.js";
import {
  dayNumber,
  explained,
  isDated,
  longDay,
  shortDay,
  sinceBeginning,
  spanText,
  timeText,
} from "./words.js";

const AGENDA_ROWS = 120;
const LONG_CARD = 24;
const TABLE_ROWS = 20;
const NO_PAIRING = "No pairing to show.";

const name = (id) => element("strong", {}, id);
const rowsOf =
  ({ subject, query, signal }, more) =>
  (page) =>
    get(subject.rows, { ...query, times: "dates", ...more, ...page }, signal);

function details({ request = null, weight = null }) {
  const parts = [request ?? [], weight === null ? [] : `weight ${count(weight)}`].flat();
  return parts.length ? element("small", {}, parts.join(" · ")) : "";
}

/** A card for each run of rows with one `heading`. A long one flows into columns. */
function agenda(rows, { heading, when, who }) {
  function card([title, members]) {
    const times = members.map(when);
    const entry = (row, at) =>
      element(
        "li",
        { className: times[at] === times[at - 1] ? "same-time" : "" },
        element("span", {}, times[at]),
        element("span", {}, ...who(row), details(row)),
      );
    const list = element("ul", {}, ...members.map(entry));
    list.style.setProperty(
      "--letters",
      times.reduce((most, time) => Math.max(most, time.length), 0),
    );
    const className = members.length > LONG_CARD ? "long" : "";
    return element("section", { className }, element("h3", {}, title), list);
  }
  const cards = element(
    "div",
    { className: "agenda" },
    ...[...Map.groupBy(rows, heading)].map(card),
  );
  const offsets = new Set(
    rows.map(({ start }) => /T.*([+-]\d\d:\d\d)$/.exec(start)?.[1]).filter(Boolean),
  );
  const zone = [...offsets]
    .map((offset) => (offset === "+00:00" ? "UTC" : `UTC${offset}`))
    .join(", then ");
  return element(
    "div",
    { className: "stack tight" },
    cards,
    zone && element("p", { className: "hint" }, `Times are in ${zone}.`),
  );
}

/** `partsFor` gets the way to write a day: in full, and in short. */
async function showAgenda(panel, asked, more, partsFor) {
  const { timeUnit } = asked.subject;
  function draw(rows) {
    if (!timeUnit || isDated(rows[0].start)) return agenda(rows, partsFor(longDay, shortDay));
    const counted = (row) => ({
      ...row,
      start: sinceBeginning(row.start, timeUnit),
      end: sinceBeginning(row.end, timeUnit),
    });
    return agenda(
      rows.map(counted),
      partsFor((iso) => dayNumber(iso).replace("d", "D"), dayNumber),
    );
  }
  const options = { size: AGENDA_ROWS, whole: asked.whole, none: NO_PAIRING };
  panel.replaceChildren(await pagedList(rowsOf(asked, more), draw, options));
}

export const byDay = (panel, asked) =>
  showAgenda(panel, asked, {}, (inFull, inShort) => ({
    heading: ({ start }) => (isDated(start) ? inFull(start) : `Time ${start}`),
    when: (row) => spanText(row, inShort),
    who: ({ source, target }) => [name(source), " with ", name(target)],
  }));

export const byPerson = (panel, asked) =>
  showAgenda(panel, asked, { by: "vertex" }, (inFull, inShort) => ({
    heading: ({ vertex, side }) => (side ? `${vertex} (${side})` : String(vertex)),
    when: (row) => (isDated(row.start) ? `${inShort(row.start)}, ` : "") + spanText(row, inShort),
    who: ({ partner }) => [name(partner)],
  }));

export async function pairingsTable(panel, asked) {
  const cell = ([column, value]) =>
    ["start", "end"].includes(column) ? timeText(value) : (value ?? "");
  const draw = (rows) =>
    table(
      "Pairings",
      Object.keys(rows[0]),
      rows.map((row) => Object.entries(row).map(cell)),
    );
  const options = { size: TABLE_ROWS, whole: asked.whole, none: NO_PAIRING };
  panel.replaceChildren(await pagedList(rowsOf(asked), draw, options));
}

export async function leftOut(panel, { subject, query: { vertex }, signal, whole }) {
  async function part(which, title, headings, cells) {
    const fetchPage = (page) => get(`${subject.path}/${which}`, { vertex, ...page }, signal);
    const why = (row) => [count(row.candidates), element("span", {}, ...explained(row.reason))];
    const draw = (rows) =>
      table(
        title,
        [...headings, "Possible times", "Why not"],
        rows.map((row) => [...cells(row), ...why(row)]),
      );
    const list = await pagedList(fetchPage, draw, { size: TABLE_ROWS, whole });
    return list && element("section", { className: "reasons" }, element("h3", {}, title), list);
  }
  const person = ({ vertex, side }) => [name(side ? `${vertex} (${side})` : vertex)];
  const wish = ({ request, source, target }) => [
    element("span", {}, name(source), " with ", name(target)),
    request,
  ];
  const parts = [
    await part("unpaired", "Without any pairing", ["Who"], person),
    await part("unmet", "Requests that are not met", ["Who", "Request"], wish),
  ].filter(Boolean);
  const none = element("p", { className: "empty" }, "Nobody is left out, and no request is unmet.");
  panel.replaceChildren(...(parts.length ? parts : [none]));
}
