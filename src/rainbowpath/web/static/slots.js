// The place for one file: to choose or drop it, and to see its first rows and its warnings.

import { Control } from "./controls.js";
import { Complaint, button, counted, el, fill, newId, warnings, whenChanged } from "./dom.js";
import { plainTable } from "./table.js";
import { chooseSheet, putFile, removeFile, spreadFiles } from "./uploads.js";

export function slotView(form, slot, complaints) {
  const help = el("p", { class: "help", id: newId() }, slot.help);
  const input = fileInput((file) => putFile(form, slot, file), { "aria-describedby": help.id });
  const complaint = (complaints[slot.id] = new Complaint(input));
  const caption = el("span", { "aria-hidden": "true" });
  const status = el("span", { role: "status" });
  const remove = button("Remove", () => removeFile(form, slot).then(() => input.focus()));
  const sheet = sheetControl(form, slot);
  const [notes, preview] = [el("div", { "aria-live": "polite" }), el("div")];
  const title = el("label", { for: input.id }, slot.label);
  const node = el(
    "div",
    { class: "slot" },
    el(
      "div",
      { class: "slot-head" },
      el("div", {}, title, slot.flag && el("span", { class: "quiet" }, " (optional)"), help),
      el("div", { class: "row" }, el("span", { class: "button picker" }, input, caption), remove),
    ),
    status,
    complaint.node,
    sheet.node,
    notes,
    preview,
  );
  acceptDrops(node, (files) =>
    files.length > 1 ? spreadFiles(form, files, slot) : putFile(form, slot, files[0]),
  );

  const showStatus = whenChanged((state) => drawStatus(status, form, state));
  const showNotes = whenChanged((texts) => fill(notes, warnings(texts)));
  const showPreview = whenChanged(({ columns, rows }) =>
    fill(preview, rows?.length && plainTable({ columns, rows }, "First rows")),
  );
  form.watch(() => {
    const file = form.files[slot.id];
    const seen = form.survey.files[slot.id] ?? {};
    node.classList.toggle("filled", Boolean(file));
    caption.textContent = file ? "Replace" : "Choose a file";
    remove.hidden = !file;
    sheet.node.hidden = !(seen.sheets?.length > 1);
    sheet.set([seen.sheet], (seen.sheets ?? []).map((name) => [name, name]));
    complaint.show(form.errors[slot.id] ?? seen.error);
    showStatus({ busy: form.busy.has(slot.id), name: file?.name, size: seen.size });
    showNotes(seen.warnings ?? []);
    showPreview({ columns: seen.columns, rows: seen.rows });
  });
  return node;
}

// It is emptied after each choice, so that a file that was mended can be chosen again.
export function fileInput(onfile, attributes = {}) {
  const onchange = () => {
    const [file] = input.files;
    input.value = "";
    if (file) onfile(file);
  };
  const input = el("input", { type: "file", id: newId(), onchange, ...attributes });
  return input;
}

export function acceptDrops(node, onfiles) {
  const mark = (isOver) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    node.classList.toggle("over", isOver);
    const files = [...event.dataTransfer.files];
    if (event.type === "drop" && files.length) onfiles(files);
  };
  node.addEventListener("dragover", mark(true));
  node.addEventListener("dragleave", mark(false));
  node.addEventListener("drop", mark(false));
}

function sheetControl(form, slot) {
  const input = { id: "sheet", label: "Sheet", kind: "list", source: "sheets" };
  return new Control(input, ([sheet]) => chooseSheet(form, slot, sheet));
}

function drawStatus(status, form, { busy, name, size }) {
  if (busy || !name) return fill(status, busy && "Reading…");
  const link = el("a", { download: name, title: "Download this file" }, name);
  form.folder.address("file", { name }).then((address) => (link.href = address));
  return fill(status, link, size !== undefined && `, ${counted(size, "row")}`);
}
