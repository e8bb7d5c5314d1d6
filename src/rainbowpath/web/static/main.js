// The list of tasks, and the way between it and their pages. Each page keeps what was entered.

import { ask } from "./api.js";
import { el, fill } from "./dom.js";
import { taskPage } from "./task.js";

const main = document.querySelector("main");
const pages = new Map();

function home(tasks) {
  return el(
    "div",
    {},
    el("h1", { tabindex: -1 }, "What would you like to plan?"),
    el("p", { class: "lead" }, "Find the best plan in which nothing comes back too soon."),
    el("ul", { class: "tasks" }, tasks.map(card)),
  );
}

function card({ id, title, about }) {
  const link = (text, href, style) =>
    el("a", { href, class: `button ${style}`, "aria-label": `${text}: ${title}` }, text);
  const links = [link("Start", `#${id}`, "primary"), link("See an example", `#${id}/example`, "")];
  return el(
    "li",
    {},
    el("h2", {}, el("a", { href: `#${id}`, tabindex: -1 }, title)),
    el("p", {}, about),
    el("div", { class: "row" }, links),
  );
}

function show(tasks, isFirst) {
  const [id, example] = location.hash.slice(1).split("/");
  const task = tasks.find((each) => each.id === id);
  const key = task ? `${id}/${Boolean(example)}` : "";
  const isNew = !pages.has(key);
  if (isNew) pages.set(key, task ? taskPage(task, Boolean(example)) : { node: home(tasks) });
  const { node, begin } = pages.get(key);
  fill(main, node);
  document.title = task ? `${task.title} · rainbowpath` : "rainbowpath";
  scrollTo(0, 0);
  if (!isFirst) node.querySelector("h1").focus({ preventScroll: true });
  if (isNew) begin?.();
}

// A browser would open a file that is dropped beside its place, and leave the page.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());

try {
  const tasks = await ask("GET", "/tasks");
  addEventListener("hashchange", () => show(tasks, false));
  show(tasks, true);
} catch (problem) {
  fill(main, el("p", { class: "error", role: "alert" }, problem.message));
}
