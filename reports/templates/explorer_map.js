// The map's view: panning, zooming, names, drawn routes, and reaching a site by pointer or key.

const ARROWS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};
const ZOOM_STEP = 1.6, CROWD_ZOOM = 3, MOST_ZOOM = 200, NAME_PIXELS = 12, MOST_NAMES = 150, MOST_NAMED_AMONG = 600;
// In pixels: how far a press may slip, how near a site it must be, and how much nearer than to the next.
const MOUSE = {slip: 5, reach: 25, margin: 7}, FINGER = {slip: 12, reach: 35, margin: 14};
const DOT = {least: 2.2, stressed: 6, most: 8}; // radii, in pixels
const ROOM_PIXELS = 40; // between a site that was sought and the nearest other

function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

class MapView {
  // `sites` are {circle, name, x, y}. `onVisit` and `onPress` are called with one of them.
  constructor(svg, sites, {onVisit, onPress, onMove}) {
    Object.assign(this, {svg, sites, onVisit, onPress, onMove, byImportance: sites, zoom: 1});
    const {width, height} = svg.viewBox.baseVal;
    this.whole = {width, height};
    this.centre = {x: width / 2, y: height / 2};
    this.cursor = element("circle", "", svg, {id: "explorer-cursor"});
    this.radius = sites[0].circle.r.baseVal.value;
    this.ruler = document.createElement("canvas").getContext("2d");
    this.listenToPointers();
    svg.addEventListener("keydown", event => this.onKey(event));
    part("zoom-in").onclick = () => this.zoomBy(ZOOM_STEP);
    part("zoom-out").onclick = () => this.zoomBy(1 / ZOOM_STEP);
    part("zoom-reset").onclick = () => this.zoomBy(1 / MOST_ZOOM);
    new ResizeObserver(() => this.zoomBy(1)).observe(svg);
  }

  // In the drawing's units. At a zoom of 1 the whole drawing just fits.
  get pixel() {
    const {clientWidth, clientHeight} = this.svg;
    return Math.max(this.whole.width / (clientWidth || 1), this.whole.height / (clientHeight || 1)) / this.zoom;
  }

  // The point `fixed` stays where it is on the screen.
  zoomBy(factor, fixed = this.centre) {
    const zoom = Math.min(MOST_ZOOM, Math.max(1, this.zoom * factor)), kept = this.zoom / zoom;
    this.zoom = zoom;
    this.moveTo(fixed.x + (this.centre.x - fixed.x) * kept, fixed.y + (this.centre.y - fixed.y) * kept);
  }

  moveTo(x, y) {
    const width = this.svg.clientWidth * this.pixel, height = this.svg.clientHeight * this.pixel;
    const within = (value, size, whole) =>
      size >= whole ? whole / 2 : Math.min(whole - size / 2, Math.max(size / 2, value));
    this.centre = {x: within(x, width, this.whole.width), y: within(y, height, this.whole.height)};
    this.svg.setAttribute("viewBox", [this.centre.x - width / 2, this.centre.y - height / 2, width, height].join(" "));
    this.svg.classList.toggle("zoomed", this.zoom > 1);
    this.draw();
    this.onMove();
  }

  // The nearest site that zooming can part from this one, if there is one.
  neighbourOf(site, point = site) {
    const leastApart = MOUSE.margin * this.pixel * this.zoom / MOST_ZOOM;
    const others = this.sites.filter(other => distance(other, site) > leastApart);
    return others.length > 0 ? leastBy(others, other => distance(other, point)) : undefined;
  }

  // Centres on a site, near enough for it to stand apart.
  goTo(site) {
    const neighbour = this.neighbourOf(site);
    if (neighbour) this.zoomBy(Math.max(1, ROOM_PIXELS * this.pixel / distance(site, neighbour)));
    this.moveTo(site.x, site.y);
    this.focus(site);
    this.svg.scrollIntoView({block: "nearest"});
  }

  shows({x, y}) {
    const box = this.svg.viewBox.baseVal;
    return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
  }

  // The dots grow more slowly than the map, so that zooming parts them.
  draw() {
    const pixel = this.pixel, {x, y} = this.visited;
    const usual = Math.min(DOT.most, Math.max(DOT.least, .7 * this.radius / pixel / Math.sqrt(this.zoom)));
    for (const site of this.sites) {
      site.radius = (site.stressed ? Math.max(usual, DOT.stressed) : usual) * pixel;
      site.circle.setAttribute("r", site.radius);
    }
    const ring = {cx: x, cy: y, r: this.visited.radius + 4 * pixel};
    for (const [name, value] of Object.entries(ring)) this.cursor.setAttribute(name, value);
    this.drawNames(pixel);
  }

  // Each name goes on the first side where nothing is in the way. A stressed one may cover dots.
  drawNames(pixel) {
    const height = NAME_PIXELS * pixel, isStressed = site => site.stressed || site === this.visited;
    const visible = this.byImportance.filter(site => this.shows(site));
    const others = visible.length > MOST_NAMED_AMONG ? [] : visible.filter(site => !isStressed(site));
    const named = [...visible.filter(isStressed), ...others], names = [];
    const dots = named.map(({x, y, radius}) => ({x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius}));
    const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    const clearOf = boxes => side => !boxes.some(box => overlap(side, box));
    part("names").textContent = "";
    for (const site of named) {
      if (names.length === MOST_NAMES) break;
      const stressed = isStressed(site), gap = site.radius + (stressed ? 5 : 3) * pixel;
      this.ruler.font = `${stressed ? "bold " : ""}${NAME_PIXELS}px sans-serif`;
      const width = this.ruler.measureText(site.name).width * pixel;
      const sides = [[-width / 2, -gap - height], [gap, -height / 2], [-gap - width, -height / 2], [-width / 2, gap]]
        .map(([dx, dy]) => ({x: site.x + dx, y: site.y + dy, width, height}))
        .filter(side => this.shows(side) && this.shows({x: side.x + width, y: side.y + height})).filter(clearOf(names));
      const box = sides.find(clearOf(dots)) ?? (stressed && sides[0]);
      if (!box) continue;
      names.push(box);
      element("text", site.name, part("names"),
              {x: box.x, y: box.y + .85 * height, "font-size": height, class: stressed ? "stressed" : ""});
    }
  }

  // Each link is drawn once. One that goes round the back of the world leaves by both sides.
  drawRoutes(kind, routes) {
    const turn = Number(this.svg.dataset.turn), lines = new Set();
    for (const route of routes) {
      for (let i = 1; i < route.length; i++) {
        const [a, b] = [route[i - 1], route[i]].sort().map(node => this.sites[node]);
        const shift = turn > 0 ? turn * Math.round((b.x - a.x) / turn) : 0;
        lines.add(`M${a.x} ${a.y}L${b.x - shift} ${b.y}`).add(`M${a.x + shift} ${a.y}L${b.x} ${b.y}`);
      }
    }
    element("path", "", part("routes"), {class: kind, d: [...lines].join("")});
  }

  // The map is one stop of the Tab key, at the site visited last.
  visit(site) {
    if (site !== this.visited) this.visited?.circle.removeAttribute("tabindex");
    this.visited = site;
    site.circle.tabIndex = 0;
    this.onVisit(site);
  }

  focus(site) {
    site.circle.tabIndex = 0;
    site.circle.focus({preventScroll: true});
    this.visit(site);
    this.draw();
  }

  // A click that could mean either of two sites zooms in on them, and presses neither.
  onClick(point, {reach, margin}) {
    const site = leastBy(this.sites, other => distance(other, point)), rival = this.neighbourOf(site, point);
    const pixelsTo = other => distance(other, point) / this.pixel;
    if (pixelsTo(site) > reach) {
      this.focus(this.visited);
      return;
    }
    this.focus(site);
    if (rival && pixelsTo(rival) - pixelsTo(site) < margin && this.zoom < MOST_ZOOM) this.zoomBy(CROWD_ZOOM, point);
    else this.onPress(site);
  }

  listenToPointers() {
    const svg = this.svg, held = new Map();
    let travelled = 0, device = MOUSE;
    svg.onpointerdown = event => {
      if (event.isPrimary) {
        held.clear();
        travelled = 0;
        device = event.pointerType === "touch" ? FINGER : MOUSE;
      }
      held.set(event.pointerId, event);
    };
    svg.onpointermove = event => {
      const last = held.get(event.pointerId);
      if (!last || !event.buttons) return;
      const other = [...held.values()].find(pointer => pointer !== last);
      const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      held.set(event.pointerId, event);
      travelled += apart(event, last);
      if (other) {
        this.zoomBy(apart(event, other) / (apart(last, other) || 1), pointerAt(svg, other));
      } else {
        this.moveTo(this.centre.x - (event.clientX - last.clientX) * this.pixel,
                    this.centre.y - (event.clientY - last.clientY) * this.pixel);
      }
    };
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, event => held.delete(event.pointerId));
    }
    svg.onclick = event => {
      if (travelled <= device.slip) this.onClick(pointerAt(svg, event), device);
      else this.focus(this.visited);
      travelled = 0;
    };
    svg.addEventListener("wheel", event => {
      if (!event.ctrlKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      this.zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 50)), pointerAt(svg, event));
    }, {passive: false});
  }

  // Left and right go through the sites from west to east, and up and down from north to south, so
  // that every site is reached, even one that shares its spot.
  step([dx, dy]) {
    const ordered = [...this.sites].sort((a, b) => dx ? a.x - b.x : a.y - b.y);
    const last = this.visited, next = ordered[ordered.indexOf(last) + dx + dy];
    if (!next) return;
    if (!this.shows(next)) this.moveTo(next.x, next.y);
    this.focus(next);
  }

  onKey(event) {
    const arrow = ARROWS[event.key], stride = this.svg.viewBox.baseVal.width / 8;
    const factor = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, "0": 1 / MOST_ZOOM}[event.key];
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (arrow && event.shiftKey) this.moveTo(this.centre.x + arrow[0] * stride, this.centre.y + arrow[1] * stride);
    else if (arrow) this.step(arrow);
    else if (factor) this.zoomBy(factor, this.shows(this.visited) ? this.visited : this.centre);
    else if (isPress(event)) this.onPress(this.visited);
    else return;
    event.preventDefault();
  }
}

