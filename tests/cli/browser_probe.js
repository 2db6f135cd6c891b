// Tells test_browser.py where things are on a study's page, and what the page shows.
"use strict";

globalThis.probe = (() => {
  const all = query => [...document.querySelectorAll(query)], one = query => document.querySelector(query);
  const texts = query => all(query).map(found => found.textContent);
  const cells = query => all(`${query} tr`).map(row => [...row.cells].map(cell => cell.textContent));
  const map = one("#explorer-map"), site = name => all(".site").find(circle => circle.textContent === name);
  const centreOf = target => {
    const box = target.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
  const inView = target => {
    const box = target.getBoundingClientRect();
    return box.height > 0 && box.top >= -1 && box.bottom <= innerHeight + 1;
  };
  // Input goes by what has been drawn.
  const drawn = () => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
  const reach = async (target, frame = target) => {
    if (!inView(frame)) {
      frame.scrollIntoView({block: "center"});
      await drawn();
    }
    return centreOf(target);
  };
  const view = () => map.getAttribute("viewBox").split(" ").map(Number);

  return {
    view, drawn,
    at: query => reach(one(query)),
    atSite: name => reach(site(name), map),
    atPoint: controllers => reach(all(".point").find(circle => circle.dataset.controllers === controllers)),
    focusPoint: controllers => all(".point").find(circle => circle.dataset.controllers === controllers).focus(),
    focused: () => document.activeElement.matches(".site") ? document.activeElement.textContent : null,
    inView: query => all(query).map(inView),
    colours: (query, property) => all(query).map(found => getComputedStyle(found)[property]),
    address: () => new Promise(done => setTimeout(() => done(location.href), 2 * ADDRESS_DELAY_MS)),
    goTo: hash => new Promise(done => {
      addEventListener("hashchange", () => done(), {once: true});
      location.hash = hash;
    }),
    column: index => all("#table-sweep-placements tbody tr").map(row => parseFloat(row.cells[index].textContent)),
    unfold: () => all("details").forEach(details => details.open = true),
    shown: () => ({
      ringed: texts(".site.controller"), scores: cells("#explorer-scores"), masters: cells("#explorer-masters"),
      extension: one("#explorer-extension")?.hidden === false, command: texts("#explorer-command")[0],
      best: texts("#explorer-best")[0], site: texts("#explorer-site")[0], route: texts("#explorer-route")[0],
      totals: texts("#explorer-timelines strong"), messages: texts("#explorer-messages summary"),
      bars: all(".timeline").map(bar => [...bar.children].reduce((sum, span) => sum + parseFloat(span.style.width), 0)),
      drawn: all("#explorer-routes path").length, view: view(), names: texts("#explorer-names text"),
      ignored: texts("#explorer-ignored:not([hidden])"),
    }),
    whole: width => ({
      findings: one("#findings").textContent, off: texts("#explorer-off"),
      overflow: Math.max(0, document.documentElement.scrollWidth - Math.min(width, document.documentElement.clientWidth)),
      injected: all("b").length, images: all("img").map(image => image.naturalWidth > 0),
      fetched: all("[src], link[href]").filter(found => !(found.src || found.href).startsWith("data:")).length,
    }),
  };
})();
