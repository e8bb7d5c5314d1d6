// A task's inputs, drawn from its description.

import { Control } from "./controls.js";
import { el } from "./dom.js";

// `complaints` collects the place for each one's error.
export function inputGrid(form, part, complaints) {
  const controls = form.task.inputs
    .filter((input) => input.part === part)
    .map((input) => new Control(input, (texts) => form.choose(input, texts)));
  for (const { input, complaint } of controls) complaints[input.id] = complaint;
  form.watch(() => {
    for (const { input, node, set, complaint } of controls) {
      const choices = form.survey.lists[input.source];
      const lacksChoices = ["list", "ticks"].includes(input.kind) && !choices?.length;
      node.hidden = !form.errors[input.id] && (lacksChoices || !form.applies(input));
      set(form.value(input), choices);
      complaint.show(form.errors[input.id]);
    }
  });
  return el("div", { class: "grid" }, controls.map((control) => control.node));
}

export function folded(title, content) {
  return el("details", {}, el("summary", {}, title), content);
}
