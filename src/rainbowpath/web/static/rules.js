// The rules as sentences, with their files.

import { ask } from "./api.js";
import { Builder } from "./builder.js";
import { Complaint, button, el, fill, warnings, whenChanged } from "./dom.js";
import { acceptDrops, fileInput } from "./slots.js";
import { loadRules } from "./uploads.js";

export function rulesView(form, complaints) {
  const list = el("ul", { class: "rules", "aria-label": "Your rules", tabindex: -1 });
  const suggestions = el("div");
  const none = el("p", { class: "quiet" });
  const complaint = (complaints.rules = new Complaint(list));
  const builder = new Builder(form);
  const input = fileInput((file) => loadRules(form, file));
  const load = el("label", { class: "button picker" }, input, "Load rules");
  const save = button("Save rules", () => saveRules(form));
  const change = (how) => form.setRules(how).then(() => list.focus());
  const clear = button("Remove all", () => change(() => []));

  const showRules = whenChanged((rules) =>
    fill(list, rules.map((rule) => ruleItem(rule, builder, change))),
  );
  const showSuggestions = whenChanged((rules) =>
    fill(suggestions, rules.map((rule) => suggestion(rule, change))),
  );
  form.watch(() => {
    const isReady = form.survey.lists.attributes?.length > 0;
    none.hidden = form.rules.length > 0;
    none.textContent = isReady ? "No rules yet, so anything may repeat." : waitingText(form);
    builder.node.hidden = !isReady;
    list.ariaBusy = suggestions.ariaBusy = form.busy.has("rules");
    save.hidden = !form.rules.length && !isReady;
    clear.hidden = form.rules.length < 2;
    showRules(form.survey.rules);
    showSuggestions(form.survey.suggested);
    complaint.show(form.errors.rules);
  });
  const files = el("div", { class: "row" }, load, save, clear);
  const node = el("div", { class: "stack" }, none, list, complaint.node, suggestions);
  node.append(builder.node, files);
  acceptDrops(node, (dropped) => dropped.forEach((file) => loadRules(form, file)));
  return node;
}

function waitingText(form) {
  if (!form.survey.facts.length) return "Rules are about the columns of your file. Choose it first.";
  return "Rules are about columns. Add a table that says what kind each place is.";
}

function ruleItem(rule, builder, change) {
  const remove = () => change((rules) => rules.filter((text) => text !== rule.text));
  const named = (verb) => ({ "aria-label": `${verb}: ${rule.sentence}` });
  return el(
    "li",
    {},
    el(
      "div",
      {},
      el("p", {}, rule.sentence),
      rule.note && el("p", { class: "help" }, rule.note),
      rule.error && el("p", { class: "error", role: "alert" }, rule.error),
      warnings(rule.warnings),
      rule.instead && otherRule(rule, change),
    ),
    el(
      "div",
      { class: "row" },
      !rule.pin && button("Edit", () => builder.edit(rule), named("Edit")),
      button("Remove", remove, named("Remove")),
    ),
  );
}

function otherRule({ text: old, instead: { text, why, sentence } }, change) {
  const swap = () => change((rules) => rules.map((each) => (each === old ? text : each)));
  const take = button("Use this instead", swap);
  return el("div", { class: "warning row" }, el("p", {}, `${why} ${sentence}`), take);
}

function suggestion(rule, change) {
  const add = () => change((rules) => [...rules, rule.text]);
  return el(
    "div",
    { class: "suggestion" },
    el("p", {}, el("strong", {}, "Suggested: "), rule.sentence),
    button("Use this", add, { "aria-label": `Use this: ${rule.sentence}` }),
  );
}

async function saveRules(form) {
  await form.settled();
  try {
    const { task, rules, files } = form.entries();
    const sheets = Object.entries(files).filter(([, { sheet }]) => sheet);
    const sheet = Object.fromEntries(sheets.map(([slot, file]) => [slot, [file.sheet]]));
    const { text } = await ask("POST", "/rules-file", { task, rules, sheet, choice: form.chosen });
    const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
    el("a", { href, download: "rules.txt" }).click();
  } catch (problem) {
    form.errors.rules = problem.message;
    form.changed();
  }
}
