// @ts-check
// Pointing at a plot names the commit there, in the plot's caption.
"use strict";

const commits = document.querySelectorAll("#commits li");

/**
 * @param {Element} figure
 * @returns {void}
 */
function followPointer(figure) {
  const frame = figure.querySelector(".frame");
  const caption = figure.querySelector("figcaption");
  if (!frame || !caption) return;
  figure.querySelector("svg")?.addEventListener("pointermove", (event) => {
    const box = frame.getBoundingClientRect();
    const position = Math.floor(((event.clientX - box.left) / box.width) * commits.length);
    caption.textContent = commits[position]?.textContent ?? "";
  });
}

document.querySelectorAll(".plots figure").forEach(followPointer);
