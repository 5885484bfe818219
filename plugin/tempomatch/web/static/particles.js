// One moment of the particles on a canvas.

const MARGIN = 8;

/** Draw `motion` at `time`, which may lie between two slots. */
export function drawParticles(canvas, motion, time) {
  const size = canvas.clientWidth;
  canvas.width = canvas.height = Math.round(size * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineCap = "round";

  const style = getComputedStyle(canvas);
  const [accent, grey, halo] = ["--chart", "--grey", "--halo"].map((name) =>
    style.getPropertyValue(name),
  );
  const slot = Math.floor(time);
  const scale = (size - 2 * MARGIN) / motion.side;
  const points = between(motion.points, slot, time - slot).map((point) =>
    point.map((coordinate) => MARGIN + coordinate * scale),
  );
  const ends = (pairs) => pairs.map((pair) => pair.map((particle) => points[particle]));
  const paired = ends(motion.pairs[slot]);

  // Discs of half the radius touch exactly when their particles are linked.
  discs(context, points, (motion.radius * scale) / 2, halo);
  lines(context, ends(motion.links[slot]), 1, grey);
  lines(context, paired, 3.5, accent);
  discs(context, points, 3, grey);
  discs(context, paired.flat(), 5, accent);
}

function between(frames, slot, share) {
  const next = frames[slot + 1] ?? frames[slot];
  return frames[slot].map((point, particle) =>
    point.map((coordinate, axis) => coordinate + share * (next[particle][axis] - coordinate)),
  );
}

function discs(context, centres, radius, colour) {
  context.fillStyle = colour;
  for (const centre of centres) {
    context.beginPath();
    context.arc(...centre, radius, 0, 2 * Math.PI);
    context.fill();
  }
}

function lines(context, segments, width, colour) {
  Object.assign(context, { lineWidth: width, strokeStyle: colour });
  context.beginPath();
  for (const [from, to] of segments) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  context.stroke();
}
