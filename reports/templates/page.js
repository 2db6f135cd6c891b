"use strict";

// Names only ever go into the page through textContent.
function element(tag, text, parent) {
  const made = parent instanceof SVGElement
    ? document.createElementNS(parent.namespaceURI, tag) : document.createElement(tag);
  made.textContent = text;
  return parent.appendChild(made);
}

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const textOf = row => row.cells[heading.cellIndex].textContent.replace(/\n$/, "");
  const compare = heading.classList.contains("text")
    ? (a, b) => a.localeCompare(b, "en", {numeric: true}) : (a, b) => a - b;
  body.append(...[...body.rows].sort((a, b) =>
    (textOf(a) === "") - (textOf(b) === "") || sign * compare(textOf(a), textOf(b))));
}

const FIGURES = {
  hop_by_hop_mean_ms: "Hop by hop, mean",
  hop_by_hop_worst_ms: "Hop by hop, worst",
  source_routed_mean_ms: "Source routed, mean",
  source_routed_worst_ms: "Source routed, worst",
  latency_mean_ms: "Latency, mean",
  latency_worst_ms: "Latency, worst",
};
const CIVIDIS = [[0, 32, 77], [65, 77, 107], [124, 123, 120], [188, 175, 111], [255, 234, 70]];
const OKABE_ITO = ["#003f66", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#f0e442", "#777"];

function shade(share) {
  const step = Math.min(3, Math.floor(4 * share));
  return `rgb(${CIVIDIS[step].map((low, i) =>
    Math.round(low + (4 * share - step) * (CIVIDIS[step + 1][i] - low)))})`;
}

function rounded(value) {
  return value === null ? "none" : value >= 1 ? value.toFixed(2) : value.toPrecision(3);
}

function colour(sites, column) {
  const legend = document.getElementById("legend");
  const controllers = [...new Set(sites.map(site => site.master))];
  const values = sites.filter(site => site.scores).map(site => site.scores[column]);
  const least = Math.min(...values), most = Math.max(...values);
  const byMaster = column === "master";
  for (const site of sites) {
    site.circle.classList.toggle("controller", byMaster && controllers.includes(site.name));
    site.circle.style.fill = byMaster ? OKABE_ITO[controllers.indexOf(site.master) % 8]
      : site.scores ? shade((site.scores[column] - least) / (most - least || 1)) : "";
  }
  legend.textContent = byMaster ? `Controllers, ringed: ${controllers.join(", ")}` : rounded(least);
  if (!byMaster) {
    const swatch = element("span", "", legend);
    swatch.className = "swatch";
    swatch.style.background = `linear-gradient(to right, ${[0, .25, .5, .75, 1].map(shade)})`;
    legend.append(`${rounded(most)} ms`);
  }
}

function choose(sites, chosen) {
  for (const site of sites) site.circle.classList.toggle("chosen", site === chosen);
  document.getElementById("site-name").textContent = chosen.name;
  const list = document.getElementById("site-figures");
  const add = (term, text) => { element("dt", term, list); element("dd", text, list); };
  list.textContent = "";
  add("Rank", chosen.scores ? chosen.scores.rank : "not a candidate");
  if (chosen.scores) {
    for (const [column, title] of Object.entries(FIGURES)) add(title, `${rounded(chosen.scores[column])} ms`);
    add("Reduction of the mean", `${rounded(chosen.scores.mean_reduction_pct)} %`);
  }
  if (chosen.master) add(`Master, among ${new Set(sites.map(site => site.master)).size}`, chosen.master);
  if (chosen.circle.classList.contains("inferred")) add("Position", "inferred");
}

// The best sites are named first, each on the first side where nothing is in the way.
function addNames(svg, ranked) {
  const size = 12 * svg.viewBox.baseVal.width / svg.clientWidth;
  const taken = ranked.length > 100 ? [] : ranked.map(site => site.circle.getBBox());
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width &&
    a.y < b.y + b.height && b.y < a.y + a.height;
  for (const site of ranked.slice(0, ranked.length > 100 ? 1 : 100)) {
    const label = element("text", site.name, svg), gap = site.circle.r.baseVal.value + 2;
    label.setAttribute("font-size", size);
    const width = label.getBBox().width;
    const sides = [[-width / 2, -gap - size * .3], [gap, size * .35], [-gap - width, size * .35],
                   [-width / 2, gap + size]];
    const fits = sides.some(([dx, dy]) => {
      label.setAttribute("x", site.x + dx);
      label.setAttribute("y", site.y + dy);
      const box = label.getBBox();
      return box.x >= 0 && box.y >= 0 && box.x + width <= svg.viewBox.baseVal.width &&
        !taken.some(other => overlap(box, other)) && taken.push(box);
    });
    if (!fits) label.remove();
  }
}

function setUpMap(svg) {
  const read = id => JSON.parse(document.getElementById(id).textContent);
  const scores = new Map(read("sites").map(row => [row.controller, row]));
  const masters = read("masters");
  const sites = [...svg.querySelectorAll(".site")].map((circle, i) => ({
    circle, name: circle.textContent, scores: scores.get(circle.textContent), master: masters[i],
    x: circle.cx.baseVal.value, y: circle.cy.baseVal.value,
  }));
  const colouring = document.getElementById("colouring");
  for (const [column, title] of Object.entries({...FIGURES, master: "Master"})) {
    element("option", title, colouring).value = column;
  }
  colouring.onchange = () => colour(sites, colouring.value);
  // A finger seldom hits a small circle, so a click goes to the nearest site.
  svg.onclick = event => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const away = site => Math.hypot(site.x - point.x, site.y - point.y);
    choose(sites, sites.find(site => site.circle === event.target) ||
      sites.reduce((a, b) => away(b) < away(a) ? b : a));
  };
  for (const site of sites.length > 200 ? [] : sites) {
    site.circle.tabIndex = 0;
    site.circle.onfocus = () => choose(sites, site);
  }
  const ranked = [...sites].sort((a, b) => (a.scores?.rank ?? 1e9) - (b.scores?.rank ?? 1e9));
  document.getElementById("panel").hidden = false;
  colour(sites, colouring.value);
  choose(sites, ranked[0]);
  addNames(svg, ranked);
}

for (const heading of document.querySelectorAll("th")) heading.onclick = () => sortBy(heading);
for (const svg of document.querySelectorAll("#map svg")) setUpMap(svg);
