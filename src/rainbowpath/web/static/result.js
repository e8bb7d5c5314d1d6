// A result: its status in words, its tables, its violations, its picture and its files.

import { button, capital, counted, el, fill, warnings, whenChanged } from "./dom.js";
import { pinning } from "./pins.js";
import { pagedTable, plainTable } from "./table.js";

const DOWNLOADS = { csv: "CSV", json: "JSON", m3u8: "M3U", png: "picture" };

export class Result {
  node = el("div", { class: "result stack" });
  #form;
  #solveAgain;
  #view = { page: 0, text: "" };
  #solved = null;
  #shown = 0;
  #kinds = [];
  #verdict = null;
  #picture = el("div");
  #downloads = el("div", { class: "row downloads" });
  #stale;

  constructor(form, solveAgain) {
    this.#form = form;
    this.#solveAgain = solveAgain;
    const text = el("span", {}, "You have changed something since this result.");
    const again = button("Solve again", solveAgain);
    this.#stale = el("p", { class: "warning row", hidden: true }, text, again);
    const mark = whenChanged((isStale) => (this.#stale.hidden = !isStale));
    form.watch(() => mark(this.#solved !== form.fingerprint()));
  }

  show(result, fingerprint) {
    const [table, areas] = result.tables;
    this.#shown += 1;
    this.#kinds = [];
    fill(this.#downloads);
    fill(this.#picture, table && el("p", { class: "quiet" }, "The picture is being drawn…"));
    this.#solved = fingerprint;
    this.#verdict = verdict(result);
    fill(
      this.node,
      this.#verdict,
      this.#stale,
      warnings(this.#form.notBesideTheirCause(result.warnings)),
      reading(result.reading),
      table && this.#downloads,
      result.no_playlist && el("p", { class: "help" }, result.no_playlist),
      table && this.#table(table),
      areas && [el("h3", {}, "Areas"), plainTable(areas, "Areas")],
      violations(result),
      this.#picture,
      command(result.command),
    );
    this.#form.changed();
  }

  isCurrent() {
    return this.#verdict !== null && this.#solved === this.#form.fingerprint();
  }

  // They come one after the other, once the result is shown.
  async showFiles({ files, done }) {
    for (const kind of files.filter((each) => !this.#kinds.includes(each))) {
      this.#kinds.push(kind);
      const link = await this.#link(kind);
      this.#downloads.append(link);
      if (kind !== "png") continue;
      const image = el("img", { src: link.href, alt: `Picture of the ${this.#form.task.solution}` });
      fill(this.#picture, el("div", { class: "scroll picture", tabindex: 0 }, image));
    }
    if (done && !this.#kinds.includes("png") && this.#picture.hasChildNodes()) {
      fill(this.#picture, el("p", { class: "quiet" }, "The picture could not be drawn."));
    }
  }

  clear() {
    this.#verdict = null;
    fill(this.node);
  }

  focus() {
    this.#verdict?.focus({ preventScroll: true });
    this.#verdict?.closest("section").scrollIntoView();
  }

  #table(table) {
    const { hint, ...extras } = pinning(this.#form, table, this.#solveAgain);
    const paged = pagedTable(table, capital(this.#form.task.solution), extras, this.#view);
    return el("div", {}, paged, el("p", { class: "help" }, hint));
  }

  async #link(kind) {
    const query = { kind, task: this.#form.task.id, number: this.#shown };
    const href = await this.#form.folder.address("result", query);
    return el("a", { class: "button", href, download: true }, `Download ${DOWNLOADS[kind]}`);
  }
}

function verdict({ status, is_idle: isIdle, headline, summary, reason }) {
  return el(
    "div",
    { class: `verdict ${isIdle ? "idle" : status}`, role: "status", tabindex: -1 },
    el("h3", {}, headline),
    reason && el("p", { class: "reason" }, reason),
    el("p", { class: "quiet" }, summary),
  );
}

function reading(sentences) {
  if (!sentences.length) return null;
  const title = "How your input was read";
  const items = sentences.map((text) => el("li", {}, text));
  return el("div", { class: "reading" }, el("h3", {}, title), el("ul", { "aria-label": title }, items));
}

function violations({ violations: texts, more_violations: more }) {
  if (!texts.length) return null;
  const items = [...texts, ...(more ? [`The JSON has ${counted(more, "more violation")}.`] : [])];
  return [
    el("h3", {}, "Where a rule had to bend"),
    el("ul", { class: "scroll violations", tabindex: 0 }, items.map((text) => el("li", {}, text))),
  ];
}

function command(text) {
  const code = el("code", {}, text);
  const said = el("span", { role: "status", class: "quiet" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      said.textContent = "Copied.";
    } catch {
      getSelection().selectAllChildren(code);
      said.textContent = "It is selected. Copy it with the keyboard.";
    }
  };
  return el(
    "div",
    { class: "command" },
    el("p", { class: "help" }, "In a terminal, in the folder with your files, this does the same:"),
    el("pre", {}, code),
    el("div", { class: "row" }, button("Copy the command", copy), said),
  );
}
