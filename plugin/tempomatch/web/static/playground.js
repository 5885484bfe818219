// The playground's controls: they ask the server for particles, and play its frames.

import { run } from "./api.js";
import { attempt, byId, count, showFigures, valuesOf } from "./dom.js";
import { drawParticles } from "./particles.js";

const SLOTS_A_SECOND = 5;

export function startPlayground() {
  const [form, canvas, slider, play] = ["particle-form", "particles", "slot", "play"].map(byId);
  let motion = null;
  let time = 0;
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let generating = Promise.resolve();
  let shown = null;

  async function generate() {
    const values = valuesOf(form);
    if (JSON.stringify(values) === shown) return;
    motion = (await run("playground", values)).summary;
    shown = JSON.stringify(values);
    slider.max = motion.points.length - 1;
    showFigures(byId("particle-figures"), {
      Pairings: count(motion.size),
      "Upper bound": count(motion.upperBound),
      "Timed edges": count(motion.timedEdges),
    });
    draw();
  }

  // One request at a time, so that a dragged slider never uses up the server's jobs.
  function regenerate() {
    generating = generating.then(() => attempt(byId("particle-status"), "Solving…", generate));
  }

  function draw() {
    if (!motion || !canvas.offsetParent) return;
    slider.value = Math.floor(time);
    byId("slot-number").value = `slot ${slider.value}`;
    drawParticles(canvas, motion, time);
  }

  function setPlaying(wanted) {
    playing = wanted;
    play.textContent = playing ? "Pause" : "Play";
  }

  function animate(before, now) {
    const moving = playing && motion && canvas.offsetParent;
    if (moving) {
      time = (time + (Math.min(now - before, 100) * SLOTS_A_SECOND) / 1000) % motion.points.length;
      draw();
    }
    requestAnimationFrame((next) => animate(now, next));
  }

  function showSettings() {
    for (const range of form.querySelectorAll("[type=range]")) {
      range.labels[0].querySelector(".value").textContent = range.value;
    }
  }

  form.oninput = showSettings;
  form.onchange = regenerate;
  form.onsubmit = (event) => event.preventDefault();
  play.onclick = () => setPlaying(!playing);
  slider.oninput = () => {
    setPlaying(false);
    time = slider.valueAsNumber;
    draw();
  };
  new ResizeObserver(draw).observe(canvas);
  showSettings();
  setPlaying(playing);
  requestAnimationFrame((now) => animate(now, now));
  return regenerate;
}
