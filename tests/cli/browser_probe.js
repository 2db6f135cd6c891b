// Works the pages in the host's frames as a reader would, and prints what they then show.
// test_browser.py defines PLANS, which has the steps for each frame.
"use strict";

function probe(frame, steps) {
  const page = frame.contentDocument, win = frame.contentWindow;
  const all = query => [...page.querySelectorAll(query)], one = query => page.querySelector(query);
  const texts = query => all(query).map(found => found.textContent);
  const cells = query => all(`${query} tr`).map(row => [...row.cells].map(cell => cell.textContent));
  const map = one("#explorer-map"), site = name => all(".site").find(circle => circle.textContent === name);
  const centreOf = target => {
    const box = target.getBoundingClientRect();
    return {clientX: box.x + box.width / 2, clientY: box.y + box.height / 2, bubbles: true};
  };
  const click = target => target.dispatchEvent(new win.MouseEvent("click", centreOf(target)));
  const key = (name, shiftKey = false) =>
    page.activeElement.dispatchEvent(new win.KeyboardEvent("keydown", {key: name, shiftKey, bubbles: true}));
  const focusMap = () => one(".site[tabindex]").focus();

  const actions = {
    look() {},
    click(...names) {
      one("#explorer-mode-place").click();
      for (const name of names) click(site(name));
    },
    flow(...names) {
      one("#explorer-mode-flow").click();
      for (const name of names) click(site(name));
    },
    enter(name) {
      one("#explorer-mode-place").click();
      focusMap();
      all(".site").forEach(() => key("ArrowLeft"));
      all(".site").forEach(() => page.activeElement === site(name) || key("ArrowRight"));
      key("Enter");
    },
    keys(...names) {
      focusMap();
      for (const name of names) key(name.replace("Shift+", ""), name.startsWith("Shift+"));
    },
    drag(pixels) {
      const from = {...centreOf(map), isPrimary: true, buttons: 1}, to = {...from, clientX: from.clientX + pixels};
      map.dispatchEvent(new win.PointerEvent("pointerdown", from));
      for (const type of ["pointermove", "pointerup", "click"]) map.dispatchEvent(new win.PointerEvent(type, to));
    },
    point(controllers, how) {
      const point = all(".point").find(circle => circle.dataset.controllers === controllers);
      point.focus();
      if (how === "key") key("Enter");
      else click(point);
    },
  };
  const shown = steps.map(([action, ...words]) => {
    actions[action](...words);
    return {
      ringed: texts(".site.controller"), scores: cells("#explorer-scores"), masters: cells("#explorer-masters"),
      extension: one("#explorer-extension")?.hidden === false,
      best: texts("#explorer-best")[0], site: texts("#explorer-site")[0], route: texts("#explorer-route")[0],
      totals: texts("#explorer-timelines strong"), messages: texts("#explorer-messages summary"),
      bars: all(".timeline").map(bar => [...bar.children].reduce((sum, span) => sum + parseFloat(span.style.width), 0)),
      drawn: all("#explorer-routes path").length, view: map.getAttribute("viewBox").split(" ").map(Number),
    };
  });

  const table = one("#table-sweep-placements table");
  const heading = table.tHead.rows[0].cells[4];
  const column = () => [...table.tBodies[0].rows].map(row => Number(row.cells[4].textContent));
  heading.click();
  const rising = column();
  heading.click();
  all("details").forEach(details => details.open = true);
  return {
    shown, rising, falling: column(), findings: one("#findings").textContent, off: texts("#explorer-off"),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    injected: all("b").length, images: all("img").map(image => image.naturalWidth > 0),
    fetched: all("[src], link[href]").filter(found => !(found.src || found.href).startsWith("data:")).length,
  };
}

window.onload = () => {
  let seen;
  try {
    seen = [...document.querySelectorAll("iframe")].map((frame, i) => probe(frame, PLANS[i]));
  } catch (error) {
    seen = error.stack;
  }
  document.querySelector("pre").textContent = JSON.stringify(seen);
};
