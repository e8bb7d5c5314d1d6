// Tables. A long one is shown a page at a time, and can be searched.

import { Control } from "./controls.js";
import { button, counted, el, fill } from "./dom.js";

const PAGE = 100;
const SEARCHED_FROM = 30;
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// `extras.cell(row, column)` may replace a cell's text, and `extras.actions(row)` adds buttons.
export function plainTable({ columns, numeric = [], hidden, rows }, name, extras = {}) {
  const style = (at) => ({ class: numeric[at] && "number", hidden: at === hidden });
  const heads = columns.map((text, at) => el("th", { scope: "col", ...style(at) }, text));
  const line = (row) =>
    el(
      "tr",
      {},
      row.map((text, at) => el("td", { ...style(at), "data-label": columns[at] }, extras.cell?.(row, at) ?? text)),
      extras.actions && el("td", { class: "actions" }, extras.actions(row)),
    );
  const head = el("tr", {}, heads, extras.actions && el("td", { class: "actions" }));
  const body = el("tbody", {}, rows.map(line));
  const table = el("table", { "aria-label": name }, el("thead", {}, head), body);
  const hasButtons = moveByArrows(body);
  return el("div", { class: "scroll", tabindex: !hasButtons && 0 }, table);
}

// `view` holds the page and the search, and outlives the table.
export function pagedTable(data, name, extras, view) {
  const [holder, count] = [el("div"), el("span", { role: "status", class: "quiet" })];
  const turn = (by) => () => {
    view.page += by;
    draw();
  };
  const [back, on] = [button("Previous", turn(-1)), button("Next", turn(1))];
  const search = new Control({ label: "Find in the table", kind: "text" }, ([text = ""]) => {
    Object.assign(view, { text, page: 0 });
    draw();
  });
  const isLong = data.rows.length >= SEARCHED_FROM;

  function draw() {
    const text = isLong ? view.text.toLowerCase() : "";
    const has = (row) => row.some((cell) => cell.toLowerCase().includes(text));
    const rows = text ? data.rows.filter(has) : data.rows;
    const last = Math.max(0, Math.ceil(rows.length / PAGE) - 1);
    view.page = Math.min(Math.max(view.page, 0), last);
    const first = view.page * PAGE;
    const shown = rows.slice(first, first + PAGE);
    fill(holder, plainTable({ ...data, rows: shown }, name, extras));
    const range = [first + 1, first + shown.length].map((n) => n.toLocaleString("en")).join(" to ");
    count.textContent = `${last ? `${range} of ` : ""}${counted(rows.length, "row")}`;
    back.hidden = on.hidden = !last;
    back.ariaDisabled = view.page === 0;
    on.ariaDisabled = view.page === last;
  }

  search.set([view.text]);
  draw();
  const pager = el("div", { class: "row" }, count, back, on);
  return el("div", {}, isLong && el("div", { class: "pager" }, search.node, pager), holder);
}

// The buttons are one stop for the Tab key, and the arrow keys move among them.
function moveByArrows(body) {
  const rows = [...body.rows].map((row) => [...row.querySelectorAll("button")]);
  const grid = rows.filter((row) => row.length);
  const rest = (target) => grid.flat().forEach((each) => (each.tabIndex = each === target ? 0 : -1));
  body.addEventListener("keydown", (event) => {
    const row = grid.findIndex((buttons) => buttons.includes(event.target));
    if (row < 0 || !(event.key in MOVES)) return;
    const [down, right] = MOVES[event.key];
    const target = grid[row + down]?.[grid[row].indexOf(event.target) + right];
    event.preventDefault();
    if (!target) return;
    rest(target);
    target.focus();
  });
  rest(grid[0]?.[0]);
  return grid.length > 0;
}
