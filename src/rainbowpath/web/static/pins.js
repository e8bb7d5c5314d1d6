// What can be done with an entry of a result. A pin is a line among the rules.

import { button } from "./dom.js";
import { pinDialog } from "./pin-dialog.js";

// Those of the picture, in the order of the crops.
const PAINTS = (
  "#1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #7f7f7f #bcbd22 #17becf " +
  "#aec7e8 #ffbb78 #98df8a #ff9896 #c5b0d5 #c49c94 #f7b6d2 #c7c7c7 #dbdb8d #9edae5"
).split(" ");
const BY_COMMAND = { fields: cropsOfFields, plan: cropsOfYears, arrange: positions, tour, path };

// Gives the `cell` and `actions` of the table, and a `hint` to stand below it.
export function pinning(form, table, solveAgain) {
  return BY_COMMAND[form.task.command](form, table, solveAgain);
}

function cropsOfFields(form, { columns }, solveAgain) {
  const crops = (form.survey.lists.items ?? []).map(([crop]) => crop);
  const isYear = (at) => at > 1 && at < columns.length - 1;
  const cell = (row, at) => {
    if (!isYear(at)) return null;
    const pin = { field: row[0], at: columns[at], item: row[at] };
    const years = [parseInt(pin.at, 10), at - 1]; // A season, such as 2026/27, has its first year.
    const old = pinsAt(form, (own) => own.field === pin.field && years.includes(own.at));
    const open = () => pinDialog(form, `${pin.field} in ${pin.at}`, pin, old(), solveAgain);
    const node = pinButton(form, pin.item, `${pin.item}: pin ${pin.field} in ${pin.at}`, open, old);
    node.classList.add("crop");
    node.title = pin.item;
    node.style.setProperty("--paint", PAINTS[crops.indexOf(pin.item) % PAINTS.length]);
    return node;
  };
  return { cell, hint: "Click a crop to pin it, or to put another in its place." };
}

function cropsOfYears(form, table, solveAgain) {
  const actions = pinsOfRows(form, table, (pin) => `Year ${pin.at}`, solveAgain);
  return { actions, hint: "Pin a year to keep its crop, or to put another in its place." };
}

function positions(form, table, solveAgain) {
  const actions = pinsOfRows(form, table, (pin, name) => name, solveAgain);
  return { actions, hint: "Pin an entry to keep it in its place, or to move it to another." };
}

function pinsOfRows(form, { rows, hidden }, title, solveAgain) {
  return (row) => {
    const at = Number(row[0].replaceAll(",", ""));
    const name = row[hidden ? 2 : 1];
    const pin = { at: String(at), item: row[1] };
    const old = pinsAt(form, (own) => own.at === at || own.at === at - rows.length - 1);
    const open = () => pinDialog(form, title(pin, name), pin, old(), solveAgain);
    return pinButton(form, "Pin", `Pin ${name} at ${at}`, open, old);
  };
}

function tour(form, { rows }, solveAgain) {
  const end = form.task.inputs.find(({ id }) => id === "target");
  const actions = (row) => {
    if (row === rows[0] || row === rows.at(-1)) return null;
    const pin = () => {
      form.choose(end, [row[1]]);
      solveAgain();
    };
    return button("End here", pin, { "aria-label": `End here: ${row[1]}` });
  };
  return { actions, hint: "Pin a place as the end of the day, and the trip is planned again." };
}

function path(form, { rows }, solveAgain) {
  const [via, avoid] = ["via", "avoid"].map((id) => form.task.inputs.find((each) => each.id === id));
  const rank = (place) => rows.findIndex((row) => row[1] === place);
  const actions = (row) => {
    if (row === rows[0] || row === rows.at(-1)) return null;
    const place = row[1];
    const others = () => form.value(via).filter((other) => other !== place);
    const own = () => form.value(via).filter((other) => other === place);
    const toggle = () => {
      const added = [...others(), place].sort((one, other) => rank(one) - rank(other));
      form.choose(via, own().length ? others() : added);
    };
    const shun = () => {
      form.choose(via, others());
      form.choose(avoid, [...form.value(avoid), place]);
      solveAgain();
    };
    return [
      pinButton(form, "Pin", `Pin ${place}`, toggle, own),
      button("Avoid", shun, { "aria-label": `Avoid ${place}` }),
    ];
  };
  return { actions, hint: "Pin a place to keep passing through it, or avoid it for another way." };
}

function pinsAt(form, isHere) {
  return () => form.survey.rules.filter(({ pin }) => pin && isHere(pin)).map(({ text }) => text);
}

// It stays marked for as long as `pins()` gives any, until its table is gone.
function pinButton(form, text, label, onclick, pins) {
  const node = button(text, onclick, { "aria-label": label });
  const mark = () => (node.ariaPressed = pins().length > 0);
  const follow = () => (node.isConnected ? mark() : form.removeEventListener("change", follow));
  form.addEventListener("change", follow);
  mark();
  return node;
}
