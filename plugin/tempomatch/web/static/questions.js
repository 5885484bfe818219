// Every option that the page asks for, in plain words. `key` is its field in the API.
//
// `only` limits one to "file" or "graph". Those that say how data `reads` are sent to the preview,
// and go when the data does. Those that are `timed` go when other data comes.

const text = (key, label, placeholder, more) => ({
  kind: "text",
  key,
  label,
  placeholder,
  ...more,
});
const length = (key, label, placeholder) =>
  text(key, label, placeholder, { kind: "length", timed: true });
const number = (key, label, placeholder, more) =>
  text(key, label, placeholder, { kind: "number", ...more });
const quota = (key, label) => text(key, label, "any", { kind: "quota" });
const choice = (key, label, choices, more) => ({ kind: "choice", key, label, choices, ...more });
const tick = (key, label, more) => ({ kind: "tick", key, label, ticked: true, ...more });
const moment = (key, label, placeholder) => text(key, label, placeholder, { timed: true });

const FILE = { only: "file", reads: true };
const GRAPH = { only: "graph", reads: true };
const yesOrNo = (unsaid) => ({ "": unsaid, true: "Yes", false: "No" });

export const READING = {
  "": [choice("sheet", "Sheet", {}, FILE)],
  "Reading options": [
    text("timeFormat", "Time format", "%d/%m/%Y %H:%M, or spreadsheet", FILE),
    choice(
      "timeUnit",
      "Numeric times count",
      {
        "": "As detected",
        s: "Seconds",
        ms: "Milliseconds",
        us: "Microseconds",
        ns: "Nanoseconds",
      },
      { reads: true },
    ),
    text("timezone", "Time zone", "UTC, or such as Europe/Paris", { reads: true }),
    text("delimiter", "Cells are parted by", "detected", FILE),
    choice("decimal", "Decimal mark", { "": "As detected", ".": "Point", ",": "Comma" }, FILE),
    text("encoding", "Text encoding", "detected", FILE),
    text("columns", "Names for the columns", "such as source,target,-,time", FILE),
    number("radius", "Link positions within", "the rows are no positions", FILE),
    text("timeProperty", "Time property", "time", GRAPH),
    text("endTimeProperty", "End property", "as loaded", GRAPH),
    text("key", "Name property", "id", GRAPH),
    text("label", "Node label", "any", GRAPH),
    text("weightProperty", "Weight property", "as loaded", GRAPH),
    text("requestProperty", "Request property", "as loaded", GRAPH),
    text("lengthProperty", "Length property", "as loaded", GRAPH),
    text("place", "Label of the visited places", "none", GRAPH),
    choice("bipartite", "The two sides are different kinds", yesOrNo("As detected"), {
      reads: true,
    }),
    tick("skipBadRows", "Skip rows that cannot be read", { reads: true }),
  ],
};

export const WISHES = {
  "": [
    length("gamma", "Each meeting lasts", ""),
    quota("maxPerPair", "The same two meet at most"),
    quota("maxPerVertex", "Each person meets at most"),
    length("rest", "Rest after a meeting", "0"),
    number("maxAtOnce", "Tables", "any number of meetings at once"),
    choice("prefer", "Among equal schedules, prefer", {
      "": "No preference",
      variety: "The most different pairs",
      fair: "Fair shares for everyone",
      compact: "The fewest idle breaks",
    }),
  ],
  "Times and slots": [
    length("resolution", "Each slot lasts", "auto"),
    { ...moment("start", "Plan from", "the first time"), reads: true },
    { ...moment("end", "Plan up to", "the last time"), reads: true },
    length("delta", "Least time between a person’s starts", "auto"),
    moment("origin", "Slots are counted from", "0, or midnight"),
    tick("wholeSlots", "Stay within the given times", { timed: true }),
  ],
  "More rules": [
    number("capacity", "Meetings at once for each person", "1"),
    choice("keepDirection", "Keep each pair in its order", yesOrNo("Where it matters")),
    text("keepRun", "Keep the pairings of the run", "none", { only: "graph" }),
    moment("keepBefore", "Keep an earlier plan only before", "keep all of it"),
    text("capacityProperty", "Property with a person's capacity", "none", GRAPH),
    text("restProperty", "Property with a person's rest", "none", GRAPH),
    text("maxProperty", "Property with a person's limit", "none", GRAPH),
    tick("weight", "Favour pairs with more rows", { ticked: "count", reads: true }),
  ],
  Search: [
    number("timeLimit", "Seconds to search", ""),
    choice("algorithm", "Algorithm", {}),
    number("gapLimit", "Stop at a gap of", "0, or 0.01 for 1 %"),
    number("seed", "Random seed", "0"),
    number("k", "Pairings to look for", "for the papers' algorithms"),
    number("epsilon", "Share that may be lost", "for the papers' algorithms"),
  ],
};

export const QUESTIONS = [READING, WISHES].flatMap(Object.values).flat();

/** What a column of a file can be, by the option that names it. */
export const ROLES = {
  source: "First person",
  target: "Second person",
  id: "Person",
  time: "Time, or start",
  endTime: "End",
  duration: "Duration",
  place: "Place visited",
  weight: "Weight",
  request: "Request",
  length: "Meeting length",
  coordinates: "Coordinate",
  latitude: "Latitude",
  longitude: "Longitude",
};

/** The files of a job, by their fields. */
export const FILES = {
  upload: {
    label: "Who can meet",
    hint: "Two names and a time in each row. Wishes without a time need a calendar.",
  },
  availability: {
    label: "Calendar",
    hint: "When each person is free: name, start, end. On its own, it lets any two meet.",
  },
  busy: { label: "Busy times", hint: "When each person is not free: name, start, end." },
  vertexRules: { label: "Personal rules", hint: "An id, and any of capacity, rest and max." },
  keep: { label: "Earlier plan", hint: "Pairings that stay, and count against every rule." },
};
