// The Plan section: from the steps to a job, and from a job's address back to the steps.

import { showAnswer, showNoAnswer } from "./answer.js";
import { get, post } from "./api.js";
import { ask, offer } from "./controls.js";
import { byId, say } from "./dom.js";
import { startKeeping } from "./keep.js";
import { adopt, changed, hasData, onChange, plan, request } from "./plan.js";
import { previewed, startPreview } from "./preview.js";
import { WISHES } from "./questions.js";
import { refreshTypes, startSource } from "./source.js";
import { explained } from "./words.js";

const sorted = (values) => JSON.stringify(Object.entries(values).sort());

export function startMatch() {
  const [form, runButton] = ["match-form", "run"].map(byId);
  const offerToKeep = startKeeping(solve);
  let shown = null;
  // Counts the answers that were asked for or given up, so that a late one is never shown.
  let turn = 0;

  async function solve() {
    if (form.ariaBusy) return;
    setBusy(true);
    const asked = ++turn;
    try {
      await previewed();
      const job = asked === turn && (await post("match", request(), { wait: 0 }));
      if (asked !== turn) return;
      plan.job = job.id;
      changed("shown");
      history.pushState(null, "", `#jobs/${job.id}`);
      await follow(job);
    } catch (error) {
      if (asked === turn) showFailure(error);
    } finally {
      if (asked === turn) setBusy(false);
    }
  }

  function setBusy(isBusy) {
    form.ariaBusy = runButton.ariaDisabled = isBusy || null;
  }

  async function follow(job) {
    shown = job;
    offerToKeep(null);
    showChanges();
    const ended = await showAnswer(job);
    if (ended?.summary) offerToKeep(ended);
  }

  function showFailure(error) {
    forgetAnswer();
    byId("answer").classList.remove("waiting");
    say(byId("match-status"), explained(error.message), "error");
    byId("answer").scrollIntoView({ block: "nearest" });
  }

  function forgetAnswer() {
    turn++;
    shown = plan.job = null;
    showNoAnswer();
    offerToKeep(null);
    setBusy(false);
    changed("shown");
    if (location.hash.startsWith("#jobs/")) history.replaceState(null, "", "#match");
  }

  function showChanges() {
    for (const step of [byId("reading"), form]) step.classList.toggle("waiting", !hasData());
    byId("outdated").hidden = !shown || sorted(shown.request) === sorted(request());
  }

  async function open(id) {
    const job = await get(`jobs/${encodeURIComponent(id)}`);
    if (plan.job !== id) {
      adopt(job.request, job.files);
      changed("data");
      history.replaceState(null, "", `#jobs/${id}`);
      plan.job = id;
      changed("shown");
      refreshTypes();
    }
    await follow(job);
  }

  startSource(solve);
  startPreview();
  ask(byId("questions"), WISHES);
  onChange((what) => (what === "data" ? forgetAnswer() : showChanges()));
  form.onsubmit = (event) => {
    event.preventDefault();
    // A field reports its change when it is left, which Enter does not do in every browser.
    if (document.activeElement.matches("input")) {
      document.activeElement.dispatchEvent(new Event("change", { bubbles: true }));
    }
    solve();
  };
  showNoAnswer();
  changed("shown");
  get("server").then(({ algorithms: [usual, ...others], defaultTimeLimit }) => {
    offer("algorithm", [["", usual], ...others.map((name) => [name, name])]);
    byId("ask-timeLimit").placeholder = defaultTimeLimit;
  }, showFailure);

  return (id = plan.job) => {
    refreshTypes();
    if (id) history.replaceState(null, "", `#jobs/${id}`);
    if (id && id !== shown?.id) open(id).catch(showFailure);
  };
}
