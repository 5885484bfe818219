// Made-up jobs that run in one click. Their files are in samples/.

export const SAMPLES = [
  {
    title: "Coffee chats",
    story: "Eight colleagues, one week and two tables. Everyone meets everyone once.",
    files: { availability: "coffee-calendar.csv" },
    values: { gamma: "30m", maxPerPair: "1", maxPerVertex: "3/1d", maxAtOnce: "2" },
  },
  {
    title: "Mentoring days",
    story: "Three mentors, a list of wishes with priorities, and everyone’s calendar.",
    files: { upload: "mentoring-wishes.csv", availability: "mentoring-calendar.csv" },
    values: { weight: "priority", gamma: "45m", rest: "15m" },
  },
  {
    title: "Saturday league",
    story: "Six teams and two pitches. Each fixture has three possible dates.",
    files: { upload: "league-dates.csv" },
    values: { request: "fixture", gamma: "1d", maxAtOnce: "2" },
  },
];
