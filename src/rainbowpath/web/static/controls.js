// One labelled input of any kind. Its value is always a list of texts.

import { Complaint, button, el, fill, newId, whenChanged } from "./dom.js";

const YEAR = /(?<!\d)(19|20|21)\d\d(?!\d)/;
const KINDS = {
  number: box,
  text: box,
  place: box,
  switch: toggle,
  choice: menu,
  list: menu,
  ticks,
  places,
};

export class Control {
  constructor(input, onchange) {
    const id = newId();
    const { field, around = field, set } = KINDS[input.kind](input, onchange);
    const isGroup = input.kind === "ticks";
    const label = isGroup ? el("legend", {}, input.label) : el("label", { for: id }, input.label);
    const help = input.help && el("p", { class: "help", id: newId() }, input.help);
    field.id = id;
    if (help) field.setAttribute("aria-describedby", help.id);
    this.input = input;
    this.set = set; // Takes the value, and the choices as pairs of a value and a label.
    this.complaint = new Complaint(field);
    const parts = input.kind === "switch" ? [around, label] : [label, around];
    const attributes = { class: `control ${input.kind}` };
    this.node = el(isGroup ? "fieldset" : "div", attributes, parts, help, this.complaint.node);
  }
}

function box(input, onchange) {
  const isNumber = input.kind === "number";
  const read = () => {
    const text = input.id === "color-separator" ? field.value : field.value.trim();
    return text ? [isNumber ? text.replace(/^(-?\d+),(\d\d?)$/, "$1.$2") : text] : [];
  };
  const list = input.source ? el("datalist", { id: newId() }) : null;
  const field = el("input", {
    type: "text",
    inputmode: isNumber && "decimal",
    autocomplete: "off",
    list: list?.id,
    [input.part === "reading" ? "onchange" : "oninput"]: () => onchange(read()),
  });
  const offer = whenChanged((choices) => list && fill(list, options(choices)));
  const show = whenChanged((texts) => {
    if (String(read()) !== String(texts)) field.value = texts[0] ?? "";
  });
  const set = (texts, choices = []) => {
    offer(choices);
    show(texts);
  };
  return { field, around: [field, list], set, read };
}

function toggle(input, onchange) {
  const field = el("input", {
    type: "checkbox",
    onchange: () => onchange(field.checked ? ["on"] : []),
  });
  return { field, set: (texts) => (field.checked = texts.length > 0) };
}

function menu(input, onchange) {
  const field = el("select", { onchange: () => onchange(field.value ? [field.value] : []) });
  const offer = whenChanged((choices) => fill(field, options(choices)));
  const set = (texts, choices = []) => {
    const blank = input.blank || (texts.length ? "" : "Choose…");
    offer(input.source ? [...(blank ? [["", blank]] : []), ...choices] : input.choices);
    field.value = texts[0] ?? "";
  };
  return { field, set };
}

// The columns of past years. Their order is shown, oldest first, and can be changed.
function ticks(input, onchange) {
  let [ticked, offered] = [[], []];
  const field = el("div", { class: "row", tabindex: -1 });
  const order = el("ol", { class: "chips", "aria-label": "Order of the past years" });
  const reverse = button("Reverse the order", () => onchange([...ticked].reverse()));
  const toggle = (value) => {
    if (ticked.includes(value)) return onchange(ticked.filter((other) => other !== value));
    const at = ticked.findIndex((other) => offered.indexOf(other) > offered.indexOf(value));
    return onchange(ticked.toSpliced(at < 0 ? ticked.length : at, 0, value));
  };
  const tick = ([value, label]) =>
    el("label", {}, el("input", { type: "checkbox", value, onchange: () => toggle(value) }), label);
  // Calendar years have only one order.
  const canMove = () => ticked.length > 1 && !ticked.every((text) => YEAR.test(text));
  const chip = (text, at) => {
    const earlier = () => {
      onchange(ticked.toSpliced(at - 1, 2, text, ticked[at - 1]));
      reverse.focus();
    };
    const back = ticked.length - at;
    const move = at > 0 && canMove() && button("←", earlier, { "aria-label": `Earlier: ${text}` });
    return el("li", {}, `${back > 1 ? `${back} years ago` : "Last year"}: ${text}`, move);
  };
  const offer = whenChanged((choices) => fill(field, choices.map(tick)));
  const show = whenChanged((texts) => fill(order, texts.map(chip)));
  const set = (texts, choices = []) => {
    [ticked, offered] = [texts, choices.map(([value]) => value)];
    offer(choices);
    show(texts);
    reverse.hidden = !canMove();
    for (const each of field.querySelectorAll("input")) each.checked = texts.includes(each.value);
  };
  return { field, around: [field, el("div", { class: "row order" }, order, reverse)], set };
}

// A box to type a place into, and those that were added.
function places(input, onchange) {
  let added = [];
  const typed = box(input, () => {});
  const add = () => {
    const texts = typed.read();
    typed.field.value = "";
    if (texts.length) onchange([...added, ...texts]);
  };
  typed.field.addEventListener("change", add);
  const chip = (text, at) => {
    const remove = () => {
      onchange(added.filter((_, other) => other !== at));
      typed.field.focus();
    };
    return el("li", {}, text, button("×", remove, { "aria-label": `Remove ${text}` }));
  };
  const chips = el("ul", { class: "chips" });
  const show = whenChanged((texts) => fill(chips, texts.map(chip)));
  const set = (texts, choices) => {
    typed.set([], choices);
    show((added = texts));
  };
  const row = el("div", { class: "joined" }, typed.around, button("Add", add));
  return { field: typed.field, around: [row, chips], set };
}

function options(choices) {
  return choices.map(([value, label]) => el("option", { value }, label));
}
