// The cactus plot and the scatter plot.
const AREA = { left: 74, right: 488, top: 14, bottom: 392 };
const UNSOLVED_BAND = 56;

// A logarithmic axis over the times of all solved problems, between two coordinates.
function timeAxis(start, end) {
  const times = problems.flatMap((problem) => problem.results.filter(isSolved).map((r) => r.seconds));
  const log = (seconds) => Math.log10(Math.max(seconds, 0.001));
  const low = Math.floor(log(times.reduce((a, b) => Math.min(a, b), 1)));
  const high = Math.max(low + 1, Math.ceil(log(times.reduce((a, b) => Math.max(a, b), 0))));
  const at = (seconds) => start + ((end - start) * (log(seconds) - low)) / (high - low);
  const powers = Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i));
  return { at, ticks: powers.map((seconds) => [at(seconds), duration(seconds)]) };
}

function countAxis(most) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(most / 6, 1)));
  const step = unit * [1, 2, 5, 10].find((factor) => most <= 6 * unit * factor);
  const steps = Math.max(1, Math.ceil(most / step));
  const at = (count) => AREA.left + ((AREA.right - AREA.left) * count) / (steps * step);
  return { at, ticks: Array.from({ length: steps + 1 }, (_, i) => [at(i * step), i * step]) };
}

// Empties `svg`, and draws the grid and its labels.
function frame(svg, across, up, acrossTitle, upTitle) {
  const { left, right, top, bottom } = AREA;
  svg.replaceChildren(
    shape("text", { class: "title", x: (left + right) / 2, y: bottom + 38 }, acrossTitle),
    shape("text", { class: "title", transform: `translate(12,${(top + bottom) / 2}) rotate(-90)` }, upTitle),
  );
  for (const [x, label] of across.ticks) {
    svg.append(shape("path", { class: "grid", d: `M${x},${top}V${bottom}` }));
    svg.append(shape("text", { x, y: bottom + 18 }, label));
  }
  for (const [y, label] of up.ticks) {
    svg.append(shape("path", { class: "grid", d: `M${left},${y}H${right}` }));
    svg.append(shape("text", { class: "end", x: left - 7, y: y + 4 }, label));
  }
}

function drawCactus() {
  const [svg, shown] = [byId("cactus"), inCategory()];
  const curves = runs.map((_, run) =>
    shown.map((p) => p.results[run]).filter(isSolved).map((r) => r.seconds).sort((a, b) => a - b));
  const across = countAxis(Math.max(...curves.map((times) => times.length)));
  const up = timeAxis(AREA.bottom, AREA.top);
  frame(svg, across, up, "problems solved", "time for each");
  curves.forEach((times, run) => {
    if (times.length === 0) return;
    const points = times.map((seconds, i) => [across.at(i + 1), up.at(seconds)]);
    const [cx, cy] = points.at(-1);
    const line = shape("polyline", { class: "curve", points: points.join(" ") });
    const tip = shape("circle", { class: "tip", cx, cy, r: 3.5 });
    svg.append(shape("g", { class: colour(run) }, shape("title", {}, runs[run]), line, tip));
  });
  const entry = (times, run) => [element("span", { class: `run ${colour(run)}` }, `${runs[run]}: ${times.length}`), " "];
  byId("legend").replaceChildren(...curves.flatMap(entry));
}

function drawScatter() {
  const [svg, a, b] = [byId("scatter"), byId("across").value, byId("up").value];
  const [right, top] = [AREA.right - UNSOLVED_BAND, AREA.top + UNSOLVED_BAND];
  const [across, up] = [timeAxis(AREA.left, right), timeAxis(AREA.bottom, top)];
  across.ticks.push([AREA.right, "unsolved"]);
  up.ticks.push([AREA.top, "unsolved"]);
  frame(svg, across, up, runs[a], runs[b]);
  svg.append(shape("path", { class: "diagonal", d: `M${AREA.left},${AREA.bottom}L${right},${top}` }));

  const counts = { both: 0, across: 0, up: 0, neither: 0 };
  const shared = inCategory().filter((problem) => problem.results[a] && problem.results[b]);
  // Conflicts come last, so that nothing covers them.
  for (const problem of shared.sort((p, q) => p.conflict - q.conflict)) {
    const [x, y] = [problem.results[a], problem.results[b]];
    const outcome = isSolved(x) ? (isSolved(y) ? "both" : "across") : isSolved(y) ? "up" : "neither";
    counts[outcome] += 1;
    if (outcome === "neither") continue;
    const says = (run, result) => `${runs[run]}: ${result.answer} in ${duration(result.seconds)}`;
    const point = shape("circle", {
      class: problem.conflict ? "conflict" : (isSolved(x) ? x : y).answer,
      cx: isSolved(x) ? across.at(x.seconds) : AREA.right,
      cy: isSolved(y) ? up.at(y.seconds) : AREA.top,
      r: problem.conflict ? 5 : shared.length > 2000 ? 1.6 : 3,
    }, shape("title", {}, [problem.name, says(a, x), says(b, y)].join("\n")));
    point.onclick = () => showInTable(problem);
    svg.append(point);
  }
  byId("duel").textContent = `Both solve ${counts.both}, only ${runs[a]} ${counts.across}, ` +
    `only ${runs[b]} ${counts.up}, and neither ${counts.neither}.`;
}

drawCactus();
byId("category").addEventListener("change", drawCactus);
byId("comparison").hidden = runs.length < 2;
if (runs.length > 1) {
  addOptions("across", runs);
  addOptions("up", runs);
  byId("up").value = 1;
  drawScatter();
  for (const id of ["category", "across", "up"]) byId(id).addEventListener("change", drawScatter);
}
