"use strict";
// Sorts and filters the table of marks. Without this script, the table is still whole.

const LIMIT = 200; // as in class.css
const [table, filter, shown, all] = ["heat", "filter", "shown", "all"].map((id) => document.getElementById(id));
const headings = [...table.tHead.rows[0].cells];
const alphabet = new Intl.Collator("en", { numeric: true });

// So that "equipe" finds "Équipe".
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A cell holds a mark, a fraction, or a dash that comes before any mark.
function number(text) {
  const [top, bottom = 1] = text.split("/");
  return Number.isNaN(top / bottom) ? -1 : top / bottom;
}

const rows = [...table.tBodies[0].rows].map((element) => ({
  element,
  words: folded(`${element.firstChild.textContent} ${element.lastChild.textContent}`),
}));

function count() {
  const matching = table.tBodies[0].rows.length;
  all.hidden = matching <= LIMIT || table.classList.contains("all");
  const [first, row] = document.documentElement.lang === "fr" ? [`${LIMIT} sur`, "ligne"] : [`first ${LIMIT} of`, "row"];
  shown.value = `${all.hidden ? "" : `${first} `}${matching} ${row}${matching === 1 ? "" : "s"}`;
}

function draw() {
  const wanted = folded(filter.value).split(/\s+/);
  const body = document.createElement("tbody");
  table.tBodies[0].remove();
  for (const { element, words } of rows) {
    if (wanted.every((word) => words.includes(word))) body.append(element);
  }
  table.append(body);
  count();
}

function sort(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const [key, compare] = heading.dataset.sort === "text" ? [String, alphabet.compare] : [number, (a, b) => a - b];
  const column = heading.cellIndex;
  for (const row of rows) row.key = key(row.element.children[column].textContent);
  rows.sort((a, b) => sign * compare(a.key, b.key));
  for (const other of headings) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  draw();
}

for (const heading of headings) heading.addEventListener("click", () => sort(heading));
filter.addEventListener("input", draw);
all.addEventListener("click", () => {
  table.classList.add("all");
  count();
  table.tBodies[0].rows[LIMIT].querySelector("a").focus();
});
count();
