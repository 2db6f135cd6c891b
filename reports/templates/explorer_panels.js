// The explorer's state, and the panels that show it.

const FIGURES = {
  latency_mean_ms: "Mean latency",
  latency_worst_ms: "Worst latency",
  hop_by_hop_mean_ms: "Hop by hop, mean",
  hop_by_hop_worst_ms: "Hop by hop, worst",
  source_routed_mean_ms: "Source routed, mean",
  source_routed_worst_ms: "Source routed, worst",
};
const OBJECTIVES = {"latency-mean": "mean latency", "latency-worst": "worst latency"};

class Explorer {
  constructor(data) {
    const scores = new Map(data.sites.map(row => [row.controller, row]));
    this.data = data;
    this.nodeOf = new Map(data.names.map((name, node) => [name, node]));
    this.sites = [...part("map").querySelectorAll(".site")].map((circle, node) => ({
      circle, node, name: data.names[node], scores: scores.get(data.names[node]),
      x: circle.cx.baseVal.value, y: circle.cy.baseVal.value,
    }));
    this.ranked = [...this.sites].sort((a, b) => (a.scores?.rank ?? 1e9) - (b.scores?.rank ?? 1e9));
    this.view = new MapView(part("map"), this.sites, {
      onVisit: site => this.showSite(site), onPress: site => this.press(site), onMove: () => this.address?.renew(),
    });
    this.masters = [];
    for (const [name, master] of data.masters) this.masters[this.nodeOf.get(name)] = this.nodeOf.get(master);
    this.controllers = [...new Set(Object.values(this.masters))].filter(node => node !== undefined);
    this.model = data.model && readModel(data.model);
    this.bestScores = new Map();
    part("tools").hidden = part("visited").hidden = part("key").hidden = false;
    this.offerColourings();
    this.view.visit(this.ranked[0]);
    if (this.model) this.offerTrials();
    else this.showMap();
    this.view.zoomBy(1);
    offerSearch(this.sites, site => this.view.goTo(site));
    this.address = new Address(this);
  }

  offerColourings() {
    const select = part("colouring");
    if (this.controllers.length > 0) element("option", "Master", select, {value: "master"});
    if (this.model) element("option", "Latency to the master", select, {value: "latency"});
    if (this.data.sites.length > 0) {
      const group = element("optgroup", "", select, {label: "With the site as the only controller"});
      for (const [value, title] of Object.entries(FIGURES)) element("option", title, group, {value});
      if (!this.model) select.value = "hop_by_hop_mean_ms";
    }
    select.parentNode.hidden = select.length === 0;
    select.onchange = () => this.showMap();
  }

  offerTrials() {
    for (const panel of document.querySelectorAll("[data-needs-model]")) panel.hidden = false;
    for (const site of this.sites) site.circle.setAttribute("role", "button");
    for (const select of [part("from"), part("to")]) {
      element("option", "a site", select, {value: ""});
      for (const site of this.sites) element("option", site.name, select, {value: site.node});
    }
    for (const {title} of SCHEMES) element("option", title.toLowerCase(), part("scheme"));
    for (const name of ["from", "to", "scheme", "modes"]) part(name).onchange = () => this.showMap();
    part("press").onclick = () => this.press(this.view.visited);
    part("copy").onclick = copyCommand;
    part("clear-flow").onclick = () => {
      part("from").value = part("to").value = "";
      part("mode-place").checked = true;
      this.showMap();
      this.view.focus(this.view.visited);
    };
    if (this.data.pareto.length > 0) {
      part("front").hidden = false;
      drawFront(this.data.pareto, row => this.place(this.nodesIn(row.controllers)));
    }
    this.place(this.nodesIn(this.data.controllers));
  }

  nodesIn(list) {
    return splitNames(list).map(name => this.nodeOf.get(name)).sort((a, b) => a - b);
  }

  namesOf(nodes) {
    return nodes.map(node => this.sites[node].name).join(", ");
  }

  press({node}) {
    if (!this.model) return;
    if (part("mode-flow").checked) this.chooseEnd(node);
    else this.toggle(node);
  }

  get startsFlow() {
    return part("from").value === "" || part("to").value !== "";
  }

  // The button does what a click on the visited site would, even where another site covers it.
  labelPress() {
    const isController = this.controllers.includes(this.view.visited.node);
    if (part("mode-flow").checked) part("press").textContent = this.startsFlow ? "Start a flow here" : "End the flow here";
    else part("press").textContent = isController ? "Remove this controller" : "Add a controller here";
  }

  chooseEnd(node) {
    const startsAnother = this.startsFlow;
    if (startsAnother) part("from").value = node;
    part("to").value = startsAnother ? "" : node;
    this.showMap();
  }

  toggle(node) {
    const others = this.controllers.filter(other => other !== node);
    this.place(others.length < this.controllers.length ? others : [...others, node]);
  }

  place(controllers) {
    this.controllers = controllers.sort((a, b) => a - b);
    this.plane = controllers.length > 0 ? controlPlane(this.model, controllers) : null;
    this.masters = this.plane?.masters ?? [];
    this.showControllers();
    this.showScores();
    this.markFront();
    showCommand(this.data.commandLine, this.controllers.map(node => this.sites[node].name));
    fillTable(part("masters"), ["Switch", "Master", "Latency, ms"], this.masters.map((master, node) =>
      [this.sites[node].name, this.sites[master].name, rounded(this.latencyOf(node))]), 2);
    this.showSite(this.view.visited);
    this.showMap();
  }

  latencyOf(node) {
    return this.model?.[node].isSwitch ? this.plane?.latencies[node] : undefined;
  }

  markFront() {
    for (const point of part("front-chart").querySelectorAll(".point")) {
      point.classList.toggle("shown", this.nodesIn(point.dataset.controllers).join() === this.controllers.join());
    }
  }

  // The button that is pressed goes away, so the focus moves to the map.
  addButton(parent, text, label, act) {
    element("button", text, parent, {"aria-label": label}).onclick = () => {
      act();
      this.view.focus(this.view.visited);
    };
  }

  showControllers() {
    part("controllers").textContent = this.plane ? "" : "There is none. Click a site to add one.";
    for (const node of this.controllers) {
      const name = this.sites[node].name;
      this.addButton(part("controllers"), `${name} \u00d7`, `Remove ${name}`, () => this.toggle(node));
    }
  }

  scoreBest({controllers}) {
    if (!this.bestScores.has(controllers)) {
      this.bestScores.set(controllers, scorePlacement(this.model, this.nodesIn(controllers)));
    }
    return this.bestScores.get(controllers);
  }

  showScores() {
    part("scores").textContent = part("best").textContent = "";
    part("extension").hidden = this.controllers.length < 2;
    if (!this.plane) return;
    const best = this.data.best.filter(row => row.k === this.controllers.length && row.controllers);
    const columns = [scorePlacement(this.model, this.controllers), ...best.map(row => this.scoreBest(row))];
    const titleOf = row => `${row.proven ? "Best" : "Best found"} for ${OBJECTIVES[row.objective]}`;
    const rowOf = (title, key) => [title, ...columns.map(scores => rounded(scores[key]))];
    fillTable(part("scores"), ["Times in ms", "Yours", ...best.map(titleOf)],
              [...Object.entries(FIGURES).map(([key, title]) => rowOf(title, key)),
               rowOf("Reduction of the mean, %", "mean_reduction_pct")], 1);
    for (const row of best) {
      const line = element("span", `${titleOf(row)}: ${this.namesOf(this.nodesIn(row.controllers))} `, part("best"));
      this.addButton(line, "Show", `Show: ${titleOf(row)}`, () => this.place(this.nodesIn(row.controllers)));
      element("br", "", line);
    }
    const outsiders = this.controllers.filter(node => !this.sites[node].scores);
    if (best.length === 0) {
      part("best").append("The study sought no best placement of this size; its option --max-controllers sets how far it goes.");
    } else if (outsiders.length > 0) {
      part("best").append(`The best are chosen among the candidates, which leave out ${this.namesOf(outsiders)}.`);
    }
  }

  showSite({node, name, scores, circle}) {
    const line = part("site"), master = this.sites[this.masters[node]], latency = this.latencyOf(node);
    line.textContent = "";
    element("strong", name, line);
    line.append(".");
    if (master) line.append(` Its master is ${master.name}${latency === undefined ? "" : `, ${rounded(latency)} ms away`}.`);
    if (scores) {
      const figures = Object.entries(FIGURES).map(([key, title]) => `${title.toLowerCase()} ${rounded(scores[key])} ms`);
      line.append(` As the only controller it ranks ${scores.rank}: ${figures.join("; ")}.`);
    } else if (this.data.sites.length > 0) {
      line.append(this.data.onlyTop ? " It is not among the top sites." : " It is not a candidate.");
    }
    if (circle.classList.contains("inferred")) line.append(" Its position is inferred.");
    this.labelPress();
  }

  colourByValue(valueOf) {
    const values = this.sites.map(valueOf), known = values.filter(Number.isFinite), legend = part("legend");
    const least = Math.min(...known), most = Math.max(...known);
    for (const {circle, node} of this.sites) {
      circle.style.fill = Number.isFinite(values[node]) ? shade((values[node] - least) / (most - least || 1)) : "";
    }
    if (known.length === 0) return;
    legend.append(" ", rounded(least));
    element("span", "", legend, {class: "swatch",
                                 style: `background: linear-gradient(to right, ${[0, .25, .5, .75, 1].map(shade)})`});
    legend.append(`${rounded(most)} ms`);
  }

  colourByMaster() {
    for (const {circle, node} of this.sites) {
      const position = this.controllers.indexOf(this.masters[node]);
      circle.style.fill = position < 0 ? "" : hue(position);
    }
  }

  showMap() {
    const colouring = part("colouring").value, ends = [part("from").value, part("to").value];
    const ringed = this.model || colouring === "master" ? this.controllers : [];
    for (const site of this.sites) {
      const isController = ringed.includes(site.node);
      site.circle.classList.toggle("controller", isController);
      if (this.model) site.circle.setAttribute("aria-pressed", isController);
      site.stressed = isController || ends.includes(String(site.node));
    }
    part("legend").textContent = ringed.length > 0 ? `Controllers are ringed: ${this.namesOf(ringed)}.` : "";
    if (colouring === "master") this.colourByMaster();
    else if (colouring === "latency") this.colourByValue(site => this.latencyOf(site.node));
    else this.colourByValue(site => site.scores?.[colouring]);
    if (this.model) showFlow(this.model, this.plane, this.view);
    this.view.byImportance = [...this.ranked].sort((a, b) => b.stressed - a.stressed);
    this.labelPress();
    this.view.draw();
    this.address?.renew();
  }
}

new Explorer(JSON.parse(part("data").textContent));
