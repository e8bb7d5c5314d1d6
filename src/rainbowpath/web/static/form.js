// All that was entered for one task, and the server's survey of it. The views listen for "change".

import { Folder } from "./api.js";

const NO_SURVEY = {
  files: {},
  facts: [],
  lists: {},
  likely: {},
  likely_in_rules: {},
  rules: [],
  suggested: [],
};

export class Form extends EventTarget {
  folder = new Folder();
  files = {}; // By slot: its name, and the sheet if one was chosen.
  chosen = {}; // By input: a list of texts.
  sheets = {}; // By slot: the sheet of a saved form, for a file that may be still to come.
  rules = [];
  doubts = [];
  uploads = 0; // A file that is replaced keeps its name, so this tells that it may have changed.
  survey = NO_SURVEY;
  errors = {}; // By slot or input, or under "rules" or "solve".
  isKept = false; // Whether it outlives a reload.
  busy = new Set(); // The slots that are being read.
  #failures = {}; // The errors of edits, which stay until the next edit at their place.
  #queue = Promise.resolve();

  constructor(task) {
    super();
    this.task = task;
  }

  // What the user chose while that is still on offer, or else what is likely.
  value(input) {
    const own = this.chosen[input.id];
    const likely = this.survey.likely[input.id] ?? (input.default ? [input.default] : []);
    if (own === undefined || !["list", "ticks"].includes(input.kind)) return own ?? likely;
    const offered = new Set((this.survey.lists[input.source] ?? []).map(([value]) => value));
    // While a file cannot be read, the choice that would mend it must not be dropped.
    if (!offered.size && Object.values(this.survey.files).some((file) => file.error)) return own;
    return own.every((value) => offered.has(value)) ? own : likely;
  }

  applies(input) {
    const holds = (name) =>
      name in this.files || this.survey.facts.includes(name) || this.chosen[name]?.length > 0;
    return (!input.needs || holds(input.needs)) && !(input.unless && holds(input.unless));
  }

  entries(more = {}) {
    const sheet = (slot) =>
      this.survey.files[slot]?.sheet ?? this.files[slot].sheet ?? this.sheets[slot];
    const files = Object.entries(this.files).map(([slot, { name }]) => [
      slot,
      { name, sheet: sheet(slot) },
    ]);
    const inputs = this.task.inputs.filter((input) => this.applies(input));
    return {
      task: this.task.id,
      files: Object.fromEntries(files),
      values: Object.fromEntries(inputs.map((input) => [input.id, this.value(input)])),
      rules: this.rules,
      ...more,
    };
  }

  isComplete() {
    const { slots, inputs } = this.task;
    const isMissing = (input) => input.required && this.applies(input) && !this.value(input).length;
    return slots.every((slot) => slot.flag || slot.id in this.files) && !inputs.some(isMissing);
  }

  // The warnings that stand beside no file and no rule yet.
  notBesideTheirCause(texts) {
    const { files, rules } = this.survey;
    const shown = [...Object.values(files), ...rules].flatMap((each) => each.warnings);
    return texts.filter((text) => !shown.includes(text));
  }

  // It differs once a solve would be given anything else.
  fingerprint() {
    return JSON.stringify([this.entries(), this.uploads]);
  }

  ask(job, more) {
    return this.folder.ask("POST", job, {}, this.entries(more));
  }

  choose(input, texts) {
    this.chosen[input.id] = texts;
    delete this.errors[input.id];
    if (input.part === "reading" || input.id === "id") this.edit(input.id, () => {});
    else this.changed();
  }

  setRules(change) {
    return this.edit("rules", async () => {
      this.rules = [...new Set(await change(this.rules))];
    });
  }

  // Edits take turns, and each is followed by a survey. A failure is shown beside the place `at`.
  edit(at, change) {
    this.busy.add(at);
    this.changed();
    this.#queue = this.#queue.then(async () => {
      delete this.#failures[at];
      try {
        await change();
        await this.#takeSurvey();
      } catch (problem) {
        this.#failures[at] = problem.message;
      }
      this.clearErrors();
      this.busy.delete(at);
      this.changed();
    });
    return this.#queue;
  }

  // The other guesses depend on the names of the items, which may be a guess themselves.
  async #takeSurvey() {
    const names = () => String(this.entries().values.id);
    const before = names();
    this.survey = await this.ask("survey");
    if (names() !== before) this.survey = await this.ask("survey");
  }

  clearErrors() {
    this.errors = { ...this.#failures };
  }

  async settled() {
    for (let seen; seen !== this.#queue; ) await (seen = this.#queue);
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  watch(draw) {
    this.addEventListener("change", draw);
    draw();
  }
}
