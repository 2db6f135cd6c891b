// The Pareto front of the two latencies, whose points put their placements on the map.

const PLOT = {left: 58, right: 335, top: 22, bottom: 218};

// Gives the place of a value between `from` and `to`, and three values to mark.
function axis(values, from, to) {
  const least = Math.min(...values), most = Math.max(...values), margin = (most - least || most || 1) / 12;
  return {at: value => from + (to - from) * (value - least + margin) / (most - least + 2 * margin),
          marks: new Set([least, (least + most) / 2, most])};
}

function drawAxes(svg, across, up) {
  const {left, right, top, bottom} = PLOT;
  element("path", "", svg, {d: `M${left} ${top}V${bottom}H${right}`, class: "axes"});
  for (const mark of across.marks) {
    element("text", rounded(mark), svg, {x: across.at(mark), y: bottom + 15, "text-anchor": "middle"});
  }
  for (const mark of up.marks) {
    element("text", rounded(mark), svg, {x: left - 5, y: up.at(mark) + 4, "text-anchor": "end"});
  }
  element("text", "Mean latency, ms", svg, {x: (left + right) / 2, y: bottom + 34, "text-anchor": "middle"});
  element("text", "Worst latency, ms", svg, {x: 5, y: top - 9});
}

// `rows` are those of a study's table place-pareto, all of one size. `onChoose` is called with one.
function drawFront(rows, onChoose) {
  const svg = part("front-chart"), {k, exact} = rows[0];
  const across = axis(rows.map(row => row.latency_mean_ms), PLOT.left, PLOT.right);
  const up = axis(rows.map(row => row.latency_worst_ms), PLOT.bottom, PLOT.top);
  const points = rows.map(row => ({row, x: across.at(row.latency_mean_ms), y: up.at(row.latency_worst_ms)}))
    .sort((a, b) => a.x - b.x);
  drawAxes(svg, across, up);
  element("path", "", svg, {d: `M${points.map(({x, y}) => `${x} ${y}`).join("L")}`, stroke: hue(0)});
  for (const point of points) {
    const {row, x, y} = point;
    point.circle = element("circle", "", svg, {class: "point", cx: x, cy: y, r: 5, fill: hue(0), tabindex: 0,
                                               role: "button", "data-controllers": row.controllers});
    element("title", `${splitNames(row.controllers).join(", ")}: mean ${rounded(row.latency_mean_ms)} ms, ` +
                     `worst ${rounded(row.latency_worst_ms)} ms`, point.circle);
    point.circle.onkeydown = event => {
      if (!isPress(event)) return;
      event.preventDefault();
      onChoose(row);
    };
  }
  svg.onclick = event => onChoose(clickedAmong(points, svg, event).row);
  part("front-note").textContent = `Each point is a placement of ${k} controller${k === 1 ? "" : "s"} that ` +
    `${exact ? "no other" : "none of those searched"} beats on both latencies. Click one to put it on the map.`;
}

