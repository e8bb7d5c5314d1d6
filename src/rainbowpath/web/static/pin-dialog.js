// The question what to pin: which crop in a year, or at which position an entry.

import { Control } from "./controls.js";
import { button, el, newId } from "./dom.js";

const CROP = { id: "item", label: "Crop", kind: "list", source: "items" };
const POSITION = { id: "at", label: "Position", kind: "text", help: "A number, or first or last." };

// `old` are the rules that pin this entry already.
export function pinDialog(form, title, pin, old, solveAgain) {
  const input = form.task.command === "arrange" ? POSITION : CROP;
  const draft = { kind: "pin", ...pin };
  const control = new Control(input, ([text = ""]) => (draft[input.id] = text));
  control.set([pin[input.id]], form.survey.lists.items);

  const save = async (then) => {
    const { rule } = await form
      .ask("draft", { draft })
      .catch((problem) => ({ rule: { error: problem.message } }));
    control.complaint.show(rule.error);
    if (rule.error) return;
    // It takes the place of whatever was pinned there.
    const isRival = ({ pin: own }) => own?.at === rule.pin.at && own.field === rule.pin.field;
    const rivals = form.survey.rules.filter(isRival).map(({ text }) => text);
    close([...old, ...rivals], [rule.text], then);
  };
  const close = (removed, added, then) => {
    dialog.close();
    form.setRules((rules) => [...rules.filter((text) => !removed.includes(text)), ...added]);
    then?.();
  };
  const onkeydown = (event) => {
    if (event.key === "Enter" && event.target.matches("input")) save(solveAgain);
  };
  const heading = el("h2", { id: newId() }, title);
  const dialog = el(
    "dialog",
    { class: "stack", "aria-labelledby": heading.id, onclose: () => dialog.remove(), onkeydown },
    heading,
    control.node,
    el(
      "div",
      { class: "row" },
      button("Pin and solve again", () => save(solveAgain), { class: "primary" }),
      button("Pin", () => save()),
      old.length > 0 && button("Unpin", () => close(old, [])),
      button("Cancel", () => dialog.close()),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}
