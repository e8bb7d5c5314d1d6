// Solving: the button, the progress with its Stop, and then the result.

import { Complaint, button, el, fill, section } from "./dom.js";
import { doubtsView } from "./doubts.js";
import { Result } from "./result.js";

export class Run {
  #form;
  #complaints;
  #result;
  #turn = 0;
  #started = Promise.resolve();
  #solve = button("Solve", () => this.start(), { class: "primary large" });
  #stop = button("Stop", () => this.#askToStop(), { class: "large", hidden: true });
  #state = el("span", { role: "status" });
  #figures = el("dl", { class: "figures", hidden: true });
  #isSolving = false;

  constructor(form, complaints) {
    this.#form = form;
    this.#complaints = complaints;
    this.#result = new Result(form, () => this.start());
    const complaint = (complaints.solve = new Complaint(this.#solve));
    form.watch(() => complaint.show(form.errors.solve));
    const buttons = el("div", { class: "row" }, this.#solve, this.#stop, this.#state);
    const doubts = doubtsView(form, () => this.#isSolving || this.#result.isCurrent());
    const parts = [doubts, buttons, complaint.node, this.#figures, this.#result.node];
    this.node = section("4. Result", parts);
  }

  async start() {
    if (this.#isSolving) return;
    const turn = ++this.#turn;
    this.#showSolving(true);
    const began = Date.now();
    let progress = {};
    const clock = setInterval(() => this.#showFigures(progress, began), 200);
    this.#showFigures(progress, began);
    let state = { version: -1 };
    try {
      const fingerprint = await (this.#started = this.#begin());
      while (!state.result) {
        if (state.done) throw { message: "The solve was ended. Solve again." };
        state = await this.#news(state);
        progress = state.progress ?? progress;
      }
      this.#result.show(state.result, fingerprint);
    } catch (problem) {
      this.#result.clear();
      this.#complain(problem);
    }
    clearInterval(clock);
    this.#showSolving(false);
    if (state.result) await this.#followFiles(state, turn);
  }

  async #begin() {
    const form = this.#form;
    await form.settled();
    form.clearErrors();
    form.changed();
    const broken = Object.entries(form.survey.files).find(([, file]) => file.error);
    if (broken) throw { at: broken[0], message: broken[1].error };
    if (form.survey.rules.some((rule) => rule.error)) {
      throw { at: "rules", message: "Mend or remove the rules that are marked, and solve again." };
    }
    const fingerprint = form.fingerprint();
    await form.ask("run");
    return fingerprint;
  }

  #news({ version }) {
    return this.#form.folder.ask("GET", "run", { seen: version });
  }

  async #followFiles(state, turn) {
    while (turn === this.#turn) {
      await this.#result.showFiles(state);
      if (state.done) return;
      state = await this.#news(state).catch(() => ({ done: true, files: [] }));
    }
  }

  async #askToStop() {
    this.#state.textContent = "Stopping…";
    // If either fails, `start` tells of it.
    await this.#started.then(() => this.#form.folder.ask("POST", "stop")).catch(() => {});
  }

  #complain({ at, message }) {
    // The way on from a length that is not known stands beside its rule.
    const hasWayOn = [null, "file"].includes(at) && this.#form.survey.rules.some((r) => r.instead);
    const place = hasWayOn ? "rules" : at in this.#complaints ? at : "solve";
    this.#form.errors[place] = message;
    this.#form.changed();
    this.#complaints[place].visit();
  }

  #showSolving(isSolving) {
    this.#isSolving = isSolving;
    this.#solve.ariaDisabled = isSolving;
    this.#stop.hidden = this.#figures.hidden = !isSolving;
    this.#state.textContent = isSolving ? "Solving…" : "";
    this.#result.node.inert = isSolving;
    this.#form.changed();
    if (!isSolving) return this.#result.focus();
    this.#solve.focus({ preventScroll: true });
    return this.#figures.scrollIntoView({ block: "nearest" });
  }

  #showFigures({ best, bound }, began) {
    const figures = [
      ["Best so far", best ?? "none yet"],
      ["Bound: none can be better than", bound ?? "not known yet"],
      ["Time", `${Math.floor((Date.now() - began) / 1000)} s`],
    ];
    const figure = ([name, text]) => el("div", {}, el("dt", {}, name), el("dd", {}, text));
    fill(this.#figures, figures.map(figure));
  }
}
