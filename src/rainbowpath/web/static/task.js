// The page of one task: files, choices, rules and the result.

import { el, section, whenChanged } from "./dom.js";
import { Form } from "./form.js";
import { folded, inputGrid } from "./inputs.js";
import { keep } from "./keeping.js";
import { rulesView } from "./rules.js";
import { Run } from "./run.js";
import { acceptDrops, slotView } from "./slots.js";
import { loadExample, spreadFiles } from "./uploads.js";

const KINDS = "Choose a file or drop it here: CSV, Excel and OpenDocument all work, also zipped.";

// The example has a form of its own, so that a look at it loses nothing that was entered.
export function taskPage(task, isExample) {
  const form = new Form(task);
  const complaints = {};
  const slots = task.slots.map((slot) => slotView(form, slot, complaints));
  const grid = (part) => inputGrid(form, part, complaints);
  const reading = folded("If a file is read wrongly", grid("reading"));
  const more = folded("More choices", grid("more"));
  const run = new Run(form, complaints);
  const node = el(
    "div",
    { class: "task" },
    el("a", { href: "#" }, "← All tasks"),
    el("h1", { tabindex: -1 }, isExample ? `${task.title}: an example` : task.title),
    el("p", { class: "lead" }, task.about, " ", otherWay(task, isExample)),
    section("1. Your files", el("p", { class: "help" }, KINDS), slots, reading),
    section("2. Your choices", grid("main"), more),
    section("3. Rules", rulesView(form, complaints)),
    run.node,
  );
  form.watch(() => (reading.hidden = !Object.keys(form.files).length));
  unfoldWhenNeeded(form, "reading", reading);
  unfoldWhenNeeded(form, "more", more);
  if (isExample) {
    const text = "This is an example, with its files and rules above. ";
    run.node.querySelector("h2").after(el("p", { class: "quiet" }, text, ownFiles(task)));
  }
  acceptDrops(node, (files) => spreadFiles(form, files));
  const begin = () => {
    loadExample(form);
    run.start();
  };
  return { node, begin: isExample ? begin : () => keep(form) };
}

// No guess stays folded away, and no control that a message names.
function unfoldWhenNeeded(form, part, details) {
  const unfold = whenChanged((inputs) => (details.open ||= inputs.length > 0));
  form.watch(() => {
    const files = Object.values(form.survey.files);
    const texts = [...form.doubts, ...files.flatMap((file) => [file.error ?? "", ...file.warnings])];
    const isNeeded = ({ id, label }) =>
      form.survey.likely[id]?.length || texts.some((text) => text.includes(`“${label}”`));
    unfold(form.task.inputs.filter((input) => input.part === part && isNeeded(input)));
  });
}

function otherWay(task, isExample) {
  if (!isExample) return el("a", { href: `#${task.id}/example` }, "See an example");
  return ["Its numbers are made up. ", ownFiles(task)];
}

function ownFiles(task) {
  return el("a", { href: `#${task.id}` }, "Use my own files");
}
