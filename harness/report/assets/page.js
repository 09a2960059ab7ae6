// @ts-check
// Selecting a heading sorts its table upwards, then downwards, then restores the first order.
"use strict";

/**
 * Cells without a number, such as failed ones, come last in both directions.
 * @param {HTMLTableCellElement} left
 * @param {HTMLTableCellElement} right
 * @param {number} direction
 * @returns {number}
 */
function compareCells(left, right, direction) {
  const [a, b] = [left.dataset.order, right.dataset.order];
  if (a !== undefined && b !== undefined) return direction * (Number(a) - Number(b));
  if (a !== b) return a === undefined ? 1 : -1;
  return direction * left.innerText.localeCompare(right.innerText, "en", { numeric: true });
}

/**
 * @param {HTMLTableElement} table
 * @returns {void}
 */
function makeSortable(table) {
  const body = table.tBodies[0];
  const rows = [...body.rows].filter((row) => !row.classList.contains("total"));
  const headings = [...table.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const before = heading.getAttribute("aria-sort");
      const direction = before === null ? 1 : before === "ascending" ? -1 : 0;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      const ordered = [...rows];
      if (direction !== 0) {
        heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
        ordered.sort((a, b) => compareCells(a.cells[column], b.cells[column], direction));
      }
      body.classList.toggle("sorted", direction !== 0);
      body.prepend(...ordered);
    });
  });
}

document.querySelectorAll("table").forEach(makeSortable);
