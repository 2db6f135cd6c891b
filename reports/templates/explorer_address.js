// The explorer's state in the page's address, as in #controller=Chicago&from=Seattle&to=Miami&view=2,500,300.
// Sites go by name, so that an address outlives a new study of the network.

const ADDRESS_KEYS = ["controller", "from", "to", "mode", "scheme", "colour", "view"];
const ADDRESS_DELAY_MS = 100; // browsers refuse a page that rewrites its address at every step of a drag

class Address {
  constructor(explorer) {
    this.explorer = explorer;
    this.initial = this.state();
    this.written = this.initial.toString();
    this.restore();
    window.addEventListener("hashchange", () => this.restore());
  }

  state() {
    const {model, controllers, sites, view} = this.explorer, state = new URLSearchParams();
    if (model) {
      for (const node of controllers) state.append("controller", sites[node].name);
      if (controllers.length === 0) state.set("controller", "");
      for (const end of ["from", "to"]) {
        if (part(end).value !== "") state.set(end, sites[part(end).value].name);
      }
      if (part("mode-flow").checked) state.set("mode", "flow");
      if (part("scheme").selectedIndex > 0) state.set("scheme", part("scheme").value);
    }
    if (part("colouring").value) state.set("colour", part("colouring").value);
    if (view.zoom > 1) state.set("view", [view.zoom, view.centre.x, view.centre.y].map(value => +value.toFixed(2)));
    return state;
  }

  renew() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const state = this.state().toString();
      if (state !== this.written) history.replaceState(null, "", `#${state}`);
      this.written = state;
    }, ADDRESS_DELAY_MS);
  }

  // An address with none of the keys is a link to a section, and changes nothing.
  restore() {
    const given = new URLSearchParams(location.hash.slice(1)), ignored = [];
    if (!ADDRESS_KEYS.some(key => given.has(key))) return;
    for (const key of ADDRESS_KEYS) {
      if (given.has(key) && this.apply(key, given.getAll(key))) continue;
      if (given.has(key)) ignored.push(key);
      this.apply(key, this.initial.has(key) ? this.initial.getAll(key) : [""]);
    }
    this.explorer.showMap();
    this.written = this.state().toString();
    part("ignored").hidden = ignored.length === 0;
    part("ignored").textContent = `These parts of the address do not fit this study, and were ignored: ${ignored.join(", ")}.`;
    document.getElementById("explorer").scrollIntoView();
  }

  // Says whether the values were valid. An empty one stands for the default, or for no site.
  apply(key, values) {
    const [value] = values, {model, nodeOf} = this.explorer;
    if (key === "view") return this.applyView(value || "1,0,0");
    if (key === "colour") return chooseOption(part("colouring"), value);
    if (!model) return false;
    if (key === "controller") return this.applyControllers(values.filter(name => name !== ""));
    if (key === "scheme") return chooseOption(part("scheme"), value || part("scheme").options[0].value);
    if (key === "mode") {
      part(value === "flow" ? "mode-flow" : "mode-place").checked = true;
      return value === "flow" || value === "";
    }
    return chooseOption(part(key), value && String(nodeOf.get(value)));
  }

  // All or none, as a part of a placement would show figures that its sender never saw.
  applyControllers(names) {
    const nodes = [...new Set(names)].map(name => this.explorer.nodeOf.get(name));
    if (nodes.includes(undefined)) return false;
    this.explorer.place(nodes);
    return true;
  }

  applyView(text) {
    const values = text.split(",").map(Number), [zoom, x, y] = values;
    if (values.length !== 3 || !values.every(Number.isFinite) || zoom < 1 || zoom > MOST_ZOOM) return false;
    this.explorer.view.zoom = zoom;
    this.explorer.view.moveTo(x, y);
    return true;
  }
}

function chooseOption(select, value) {
  const exists = [...select.options].some(option => option.value === value);
  if (exists) select.value = value;
  return exists;
}

