"use strict";

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const textOf = row => row.cells[heading.cellIndex].textContent.replace(/\n$/, "");
  const compare = heading.classList.contains("text")
    ? (a, b) => a.localeCompare(b, "en", {numeric: true}) : (a, b) => parseFloat(a) - parseFloat(b);
  body.append(...[...body.rows].sort((a, b) =>
    (textOf(a) === "") - (textOf(b) === "") || sign * compare(textOf(a), textOf(b))));
}

for (const button of document.querySelectorAll("th button")) {
  const heading = button.closest("th");
  heading.onclick = () => sortBy(heading);
}

// In screen pixels: an A4 page at the zoom of printed tables, and the widest cell, as in page.css.
const PRINTED_WIDTH = 920, WIDEST_CELL = 300;

// The columns in groups that each fit the paper. Every group starts with the first column.
function columnGroups(table) {
  const widths = [...table.rows[0].cells].map(cell => Math.min(cell.offsetWidth, WIDEST_CELL));
  const groups = [[0]];
  let used = widths[0];
  for (let column = 1; column < widths.length; column++) {
    if (used + widths[column] > PRINTED_WIDTH) {
      groups.push([0]);
      used = widths[0];
    }
    groups.at(-1).push(column);
    used += widths[column];
  }
  return groups;
}

function printedCopy(table) {
  const copy = document.createElement("div");
  copy.className = "printed";
  for (const columns of columnGroups(table)) {
    const part = copy.appendChild(table.cloneNode(true));
    // Chromium leaves buttons out of a heading that it repeats on the next page.
    for (const button of part.querySelectorAll("button")) button.replaceWith(button.textContent);
    for (const row of part.rows) row.replaceChildren(...columns.map(column => row.cells[column]));
  }
  return copy;
}

// Paper neither unfolds nor scrolls.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
  const tables = [...document.querySelectorAll("details[id^=table-]:not(:has(.printed)) table")];
  const copies = tables.map(printedCopy);
  tables.forEach((table, index) => table.parentNode.after(copies[index]));
  addEventListener("afterprint", () => {
    for (const copy of copies) copy.remove();
    for (const details of folded) details.open = false;
  }, {once: true});
});
