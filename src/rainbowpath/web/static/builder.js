// The form from which a rule is built. The server writes its text, and reads it back as a sentence.

import { Control } from "./controls.js";
import { Complaint, button, el, fill, whenChanged } from "./dom.js";

export class Builder {
  #form;
  #kind;
  #chosen = {};
  #colors = [];
  #controls = [];
  #edited = null;
  #asked = 0;
  #grid = el("div", { class: "grid" });
  #legend = el("legend");
  #sentence = el("p", { class: "sentence", role: "status" });
  #add = button("", () => this.#submit());
  #cancel = button("Cancel", () => this.#finish());
  #complaint = new Complaint(this.#add);

  constructor(form) {
    this.#form = form;
    const choices = form.task.rule_forms.map(({ id, label }) => [id, label]);
    const input = { label: "Kind of rule", kind: "choice", choices };
    this.kinds = new Control(input, ([kind]) => this.#open(kind));
    this.#grid.append(this.kinds.node);
    const buttons = el("div", { class: "row" }, this.#add, this.#cancel);
    const parts = [this.#legend, this.#grid, this.#sentence, this.#complaint.node, buttons];
    this.node = el("fieldset", { class: "builder" }, parts);
    this.node.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target.matches("input")) this.#submit();
    });
    this.#open(choices[0][0]);
    const refresh = whenChanged(() => this.#preview());
    form.watch(() => refresh([form.survey.lists.attributes, form.survey.files]));
  }

  // A rule that the lists cannot express is edited as its text.
  edit(rule) {
    const { kind, ...values } = rule.draft ?? { kind: "text", text: rule.text };
    this.#chosen = values;
    this.#colors = values.color ? [[values.color, values.color]] : [];
    this.#edited = rule.text;
    this.#open(kind);
    this.kinds.complaint.control.focus();
  }

  #open(kind) {
    this.#kind = kind;
    for (const control of this.#controls) control.node.remove();
    const { inputs } = this.#form.task.rule_forms.find(({ id }) => id === kind);
    this.#controls = inputs.map((input) => new Control(input, ([text]) => this.#choose(input, text)));
    this.#grid.append(...this.#controls.map((control) => control.node));
    this.#preview();
  }

  #choose(input, text = "") {
    this.#chosen[input.id] = text;
    if (input.id === "column") delete this.#chosen.color;
    this.#preview();
  }

  #choices(input) {
    return input.source === "colors" ? this.#colors : (this.#form.survey.lists[input.source] ?? []);
  }

  #value(input) {
    const own = this.#chosen[input.id];
    const offered = input.kind === "choice" ? input.choices : this.#choices(input);
    const isFree = input.kind !== "choice" && !input.source;
    if (own !== undefined && (isFree || offered.some(([value]) => value === own))) return own;
    return this.#form.survey.likely_in_rules[this.#kind]?.[input.id]?.[0] ?? input.default;
  }

  #draw() {
    this.kinds.set([this.#kind]);
    for (const { input, set } of this.#controls) {
      set([this.#value(input)].filter(Boolean), this.#choices(input));
    }
    this.#legend.textContent = this.#edited ? "Change the rule" : "A new rule";
    this.#add.textContent = this.#edited ? "Change rule" : "Add rule";
    this.#cancel.hidden = !this.#edited;
  }

  // Gives the rule as the server has read it. Only the answer to the latest question is shown.
  async #preview() {
    this.#draw();
    if (!this.#form.survey.lists.attributes?.length) return {};
    const values = this.#controls.map(({ input }) => [input.id, this.#value(input)]);
    const draft = { kind: this.#kind, ...Object.fromEntries(values) };
    const asked = ++this.#asked;
    const { rule, colors = this.#colors } = await this.#form
      .ask("draft", { draft, rules: [] })
      .catch((problem) => ({ rule: { error: problem.message } }));
    if (asked === this.#asked) {
      this.#colors = colors;
      this.#draw();
      this.#complaint.show(null);
      fill(this.#sentence, rule.error ?? `It would read: ${rule.sentence} ${rule.note ?? ""}`);
    }
    return rule;
  }

  #submit() {
    const edited = this.#edited;
    this.#form.setRules(async (rules) => {
      const { text, error } = await this.#preview();
      this.#complaint.show(error);
      if (error || !text) {
        fill(this.#sentence);
        return rules;
      }
      this.#finish();
      if (!rules.includes(edited)) return [...rules, text];
      return rules.map((old) => (old === edited ? text : old));
    });
  }

  #finish() {
    this.#edited = null;
    if (document.activeElement === this.#cancel) this.#add.focus();
    this.#draw();
  }
}
