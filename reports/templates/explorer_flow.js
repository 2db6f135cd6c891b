// One flow: its route, and each scheme's control messages and timeline.

// Control messages are pink, as on the map, and the first packet has the route's colour.
const PHASE_COLOURS = ["#f07ab8", "#8a8f98", "var(--messages)", "#f7b9d9", "var(--ink)"];

// Each is {what, path, legs, ms}: `path` names the stops, and `legs` are the routes between them.
function controlMessages(model, plane, flow, scheme) {
  const ingress = flow.nodes[0], master = plane.masters[ingress], latency = plane.latencies[ingress];
  const toIngress = [controlRoute(model, master, ingress)];
  const installs = flow.waits[scheme].map(node => {
    const own = plane.masters[node];
    return {what: "Install and reply", path: own === master || own === node ? [master, node] : [master, own, node],
            legs: [controlRoute(model, master, own), controlRoute(model, own, node)],
            ms: plane.roundTrip(ingress, node)};
  });
  return [{what: "Request", path: [ingress, master], legs: toIngress, ms: latency}, ...installs,
          {what: "Install", path: [master, ingress], legs: toIngress, ms: latency}];
}

function pathText(model, nodes) {
  return nodes.map(node => model[node].name).join(" \u2192 ");
}

function drawTimeline(parent, times, longest) {
  const bar = element("div", "", parent, {class: "timeline", "aria-hidden": true});
  const key = element("p", "", parent, {class: "phases hint"});
  times.forEach((ms, phase) => {
    if (ms === 0) return;
    const background = `background: ${PHASE_COLOURS[phase]}`;
    element("span", "", bar, {style: `${background}; width: ${100 * ms / longest}%`});
    const entry = element("span", "", key);
    element("i", "", entry, {class: "phase-key", style: background});
    entry.append(`${PHASES[phase]} ${rounded(ms)} ms`);
  });
}

function describeRoute(model, flow) {
  const relays = flow.relays.map(node => model[node].name).join(", ");
  return `Route: ${pathText(model, flow.nodes)}. ${relays ? `Relays: ${relays}. ` : ""}` +
    "On the map it is the thick line, and the control messages are dashed.";
}

function whyNoFlow(plane, from, to) {
  if (from === "" || to === "") return "Choose two sites, here or on the map.";
  if (from === to) return "Choose two different sites.";
  if (!plane) return "Add a controller to time a flow.";
  return "The study has no flow from the first of these sites to the second.";
}

// `plane` is null where there is no controller.
function showFlow(model, plane, view) {
  const from = part("from").value, to = part("to").value;
  const flow = plane && from !== "" && to !== "" && model[from].flows.get(Number(to));
  part("routes").textContent = part("timelines").textContent = part("messages").textContent = "";
  part("route").textContent = flow ? describeRoute(model, flow) : whyNoFlow(plane, from, to);
  part("flow").hidden = !part("mode-flow").checked && from === "" && to === "";
  part("control").hidden = !flow;
  if (!flow) return;
  view.drawRoutes("route", [flow.nodes]);
  const times = SCHEMES.map((_, scheme) => phaseTimes(model, plane, flow, scheme));
  SCHEMES.forEach(({title}, scheme) => {
    const messages = controlMessages(model, plane, flow, scheme), box = element("div", "", part("timelines"));
    element("strong", `${title}: ${rounded(sum(times[scheme]))} ms`, box);
    drawTimeline(box, times[scheme], Math.max(...times.map(sum)));
    const details = element("details", "", part("messages"));
    details.open = scheme === part("scheme").selectedIndex;
    element("summary", `${title}: ${2 + 2 * flow.waits[scheme].length} control messages`, details);
    fillTable(element("table", "", details), ["Message", "Path", "Travel, ms"],
              messages.map(message => [message.what, pathText(model, message.path), rounded(message.ms)]), 2);
    if (details.open) view.drawRoutes("messages", messages.flatMap(message => message.legs));
  });
}

