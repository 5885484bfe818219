// Lengths, times, settings and messages as people read them.

import { byId, count, element } from "./dom.js";
import { FILES, QUESTIONS, ROLES } from "./questions.js";

export const UNITS = { s: "seconds", m: "minutes", h: "hours", d: "days", w: "weeks" };

/** Such as "1 pairing" and "2,000 pairings". */
export const counted = (number, one, many = `${one}s`) =>
  `${count(number)} ${number === 1 ? one : many}`;

/** The number and the unit of a length such as "90m". Any other text has no unit. */
export function partsOf(length) {
  const [, amount = String(length), unit = ""] = /^([\d.]+)([smhdw])$/.exec(length) ?? [];
  return [amount, unit];
}

export function lengthText(length) {
  const [amount, unit] = partsOf(length);
  if (Number.isNaN(Number(amount))) return amount;
  return counted(Number(amount), unit ? UNITS[unit].slice(0, -1) : "slot");
}

// ISO times are shown by their own wall clock, so that a schedule reads the same in every zone.
const wallClock = (iso) => new Date(`${iso.slice(0, 10)}T${iso.slice(11, 19) || "00:00"}Z`);
const dayFormat = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", ...options });
  return (iso) => format.format(wallClock(iso)).replace(",", "");
};
export const isDated = (time) => /^\d{4}-\d\d-\d\d/.test(time);
export const longDay = dayFormat({ weekday: "long", month: "long", year: "numeric" });
export const shortDay = dayFormat({ weekday: "short", month: "short" });
const fullDay = dayFormat({ weekday: "short", month: "short", year: "numeric" });
const clockTime = (iso) => /T([\d:.]+)/.exec(iso)[1].replace(/^(\d\d:\d\d):00$/, "$1");
const isMidnight = (iso) => iso.length === 10 || clockTime(iso) === "00:00";

export function timeText(time) {
  if (!isDated(time)) return String(time);
  return time.length === 10 ? fullDay(time) : `${fullDay(time)}, ${clockTime(time)}`;
}

/** From when to when a pairing lasts, for a reader who is told its day. Its end is exclusive. */
export function spanText({ start, end }, dayText = shortDay) {
  if (!isDated(start)) return `${start} to ${end}`;
  const lastDay = new Date(wallClock(end) - isMidnight(end)).toISOString().slice(0, 10);
  const isOneDay = start.startsWith(lastDay);
  if (isMidnight(start) && isMidnight(end))
    return isOneDay ? "all day" : `through ${dayText(lastDay)}`;
  return `${clockTime(start)}–${isOneDay ? "" : `${dayText(end)} `}${clockTime(end)}`;
}

/** Numbers that count a `unit` from some beginning, as ISO times that count from 1970. */
export function sinceBeginning(time, unit) {
  const milliseconds = time * { s: 1e3, ms: 1, us: 1e-3, ns: 1e-6 }[unit];
  return new Date(milliseconds).toJSON()?.replace(/(\.000)?Z/, "") ?? time;
}
export const dayNumber = (iso) => `day ${Math.floor(wallClock(iso) / 86_400_000)}`;

function quotaText(quotas) {
  const one = (quota) => {
    const [most, period] = quota.trim().split("/");
    const times = { 1: "once", 2: "twice" }[most] ?? `${most} times`;
    return period ? `${times} in ${lengthText(period)}` : times;
  };
  return String(quotas).split(/[,;]/).map(one).join(" and ");
}

const SETTINGS = {
  gamma: (length) => `meetings of ${lengthText(length)}`,
  delta: (length) => `starts ${lengthText(length)} apart`,
  resolution: (length) => `slots of ${/\D$/.test(length) ? lengthText(length) : length}`,
  maxPerPair: (quotas) => `each pair at most ${quotaText(quotas)}`,
  maxPerVertex: (quotas) => `each person at most ${quotaText(quotas)}`,
  maxAtOnce: (most) => counted(Number(most), "table"),
  rest: (length) => `rests of ${lengthText(length)}`,
  capacity: (most) => `up to ${most} at once for each`,
  weight: (column) => `weighted by ${column}`,
  prefer: (measure) =>
    `preferring ${{ fair: "fairness", compact: "few breaks" }[measure] ?? measure}`,
  keepRun: (run) => `keeping the run ${run}`,
  keepBefore: (time) => `kept before ${timeText(time)}`,
  start: (time) => `from ${timeText(time)}`,
  end: (time) => `up to ${timeText(time)}`,
  timezone: (zone) => `times in ${zone}`,
  algorithm: (name) => `by ${name}`,
};

/** The main options of a request or of a run, in one line. */
export function settingsText(options) {
  const values = { ...options };
  const [slot, unit] = partsOf(options.resolution ?? "");
  for (const key of ["gamma", "delta", "rest"]) {
    if (unit && /^\d+$/.test(values[key])) values[key] = values[key] * slot + unit;
  }
  const given = Object.keys(SETTINGS).filter((key) => (values[key] ?? "") !== "");
  return given.map((key) => SETTINGS[key](values[key])).join(" · ");
}

export const dataText = ({ request, files }) =>
  [request.relationshipType ?? [], Object.values(files)].flat().join(", ");

const LABELS = new Map([
  ...QUESTIONS.map(({ key, label }) => [key, label]),
  ...Object.entries(FILES).map(([key, { label }]) => [key, label]),
  ["endTime", ROLES.endTime],
]);
// Keys that are everyday words too, such as "end", are left as they are.
const TERMS = ["gamma", "delta", "resolution", "radius", "bipartite", "timezone", "availability"];
const KEYS = [...LABELS.keys()].filter((key) => /[A-Z]/.test(key) || TERMS.includes(key));
const KEY_PATTERN = new RegExp(`(?<![\\w'"-])(${KEYS.join("|")})(?![\\w'"-]|\\.\\w)(?:: true)?`);

/** A message of the server's, in which each option is put in words and leads to its control. */
export function explained(message) {
  const link = (key) => {
    const field = byId(`ask-${key}`);
    const label = TERMS.includes(key) ? key : `“${LABELS.get(key)}”`;
    if (!field) return label;
    const onclick = (event) => {
      event.preventDefault();
      field.closest("details")?.setAttribute("open", "");
      field.focus();
    };
    return element(
      "a",
      { href: `#${field.id}`, title: `${LABELS.get(key)} (${key})`, onclick },
      label,
    );
  };
  return message.split(KEY_PATTERN).map((part, index) => (index % 2 ? link(part) : part));
}
