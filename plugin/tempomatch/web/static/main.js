// Starts the page, and shows the section that the address names.

import { startMatch } from "./match.js";
import { startPlayground } from "./playground.js";
import { startRuns } from "./runs.js";

// Each part returns what to do whenever its section is opened, which gets the job or run to show.
const sections = { match: startMatch(), runs: startRuns(), playground: startPlayground() };

function open() {
  const [, asked, item] = /^#?([^/]*)(?:\/(.+))?/.exec(location.hash);
  const current = Object.hasOwn(sections, asked) ? asked : "match";
  for (const name of Object.keys(sections)) {
    document.querySelector(`[data-section=${name}]`).hidden = name !== current;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === current ? "page" : null;
  }
  sections[current](item && decodeURIComponent(item));
}

addEventListener("hashchange", open);
open();
