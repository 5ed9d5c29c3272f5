"use strict";
// Sorts and filters the table of marks. Without this script, the table is still whole.

const LIMIT = 200; // as in class.css
const table = document.getElementById("heat");
const filter = document.getElementById("filter");
const shown = document.getElementById("shown");
const all = document.getElementById("all");
const headings = [...table.tHead.rows[0].cells];
const alphabet = new Intl.Collator(document.documentElement.lang, { numeric: true });

// So that "equipe" finds "Équipe".
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A cell holds a mark, a fraction, or a dash that comes before any mark. A French mark has a decimal comma.
function number(text) {
  const [top, bottom = 1] = text.replace(",", ".").split("/");
  return Number.isNaN(top / bottom) ? -1 : top / bottom;
}

const rows = [...table.tBodies[0].rows].map((element) => ({
  element,
  words: folded(`${element.firstChild.textContent} ${element.lastChild.textContent}`),
}));

function count() {
  const matching = table.tBodies[0].rows.length;
  all.hidden = matching <= LIMIT || table.classList.contains("all");
  const isFrench = document.documentElement.lang === "fr";
  const row = isFrench ? "ligne" : "row";
  const isSingular = isFrench ? matching <= 1 : matching === 1;
  const total = `${matching} ${row}${isSingular ? "" : "s"}`;
  const first = isFrench ? `les ${LIMIT} premières sur` : `first ${LIMIT} of`;
  shown.value = all.hidden ? total : `${first} ${total}`;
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
  const isText = heading.dataset.sort === "text";
  const key = isText ? String : number;
  const compare = isText ? alphabet.compare : (a, b) => a - b;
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
