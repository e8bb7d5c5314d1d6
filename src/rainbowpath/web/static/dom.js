// Elements are built here, and never from HTML, so that users' text stays text.

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value || value === 0 || value === "") node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, label);
}

export function section(title, ...children) {
  const id = newId();
  return el("section", { "aria-labelledby": id }, el("h2", { id, tabindex: -1 }, title), children);
}

export function warnings(texts) {
  return texts.map((text) => el("p", { class: "warning" }, el("strong", {}, "Note: "), text));
}

let ids = 0;
export function newId() {
  ids += 1;
  return `id-${ids}`;
}

// Gives a function that draws only if its argument has changed, which keeps focus and scrolling.
export function whenChanged(draw) {
  let last;
  return (data) => {
    const text = JSON.stringify([data]);
    if (text !== last) draw(data);
    last = text;
  };
}

// The place for an error beside `control`. Screen readers say it as it appears.
export class Complaint {
  constructor(control) {
    this.control = control;
    this.node = el("p", { class: "error", role: "alert", id: newId() });
    const others = control.getAttribute("aria-describedby") ?? "";
    control.setAttribute("aria-describedby", `${others} ${this.node.id}`.trim());
  }

  show(message) {
    if (this.node.textContent !== (message ?? "")) this.node.textContent = message ?? "";
    if (this.control.matches("input, select")) this.control.ariaInvalid = message ? "true" : null;
  }

  visit() {
    const folded = this.control.closest("details");
    if (folded) folded.open = true;
    this.control.focus({ preventScroll: true });
    this.node.scrollIntoView({ block: "center" });
  }
}

export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
