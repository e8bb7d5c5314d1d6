// Putting files into a form's slots, and taking them out.

import { forgetFile, keepFile } from "./keeping.js";

export function putFile(form, slot, file) {
  return form.edit(slot.id, async () => {
    const name = await upload(form, file, form.files[slot.id]?.name === file.name);
    await fillSlot(form, slot, name);
  });
}

export function removeFile(form, slot) {
  return form.edit(slot.id, () => setFile(form, slot, null));
}

export function chooseSheet(form, slot, sheet) {
  return form.edit(slot.id, () => setFile(form, slot, { ...form.files[slot.id], sheet }));
}

export function loadRules(form, file) {
  return form.setRules(async (rules) => {
    const loaded = await rulesIn(form, await form.folder.upload(file, false));
    Object.assign(form.chosen, loaded.form.choice);
    for (const [slot, [sheet]] of Object.entries(loaded.form.sheet)) {
      form.sheets[slot] = sheet;
      if (form.files[slot]) await setFile(form, { id: slot }, { ...form.files[slot], sheet });
    }
    return [...rules, ...loaded.rules];
  });
}

export function loadExample(form) {
  return form.edit("file", async () => {
    const { rules, ...files } = (await form.ask("example")).files;
    form.files = files;
    form.chosen = { ...form.task.example.values };
    form.rules = rules ? (await rulesIn(form, rules.name)).rules : form.task.example.rules;
  });
}

// Each file goes where its name or its content points to, and otherwise into the first free slot.
export function spreadFiles(form, files, preferred) {
  const isRules = (file) => file.name.toLowerCase().includes("rules");
  const tables = files.filter((file) => !isRules(file));
  if (tables.length) form.edit((preferred ?? form.task.slots[0]).id, () => place(form, tables, preferred));
  for (const file of files.filter(isRules)) loadRules(form, file);
}

async function place(form, files, preferred) {
  const held = { ...form.entries().files };
  const names = [];
  for (const file of files) {
    names.push(await upload(form, file, Object.values(held).some(({ name }) => name === file.name)));
  }
  const all = { ...held, ...names.map((name) => ({ name })) };
  const { slots } = await form.ask("place", { files: all });
  let open = form.task.slots.filter(({ id }) => !(slots[id] in names));
  for (const { id } of open.filter((slot) => slots[slot.id] && slots[slot.id] !== slot.id)) {
    await setFile(form, { id }, held[slots[id]]); // A file makes room for one that fits better.
  }
  for (const [key, name] of names.entries()) {
    const own = form.task.slots.filter(({ id }) => held[id]?.name === name);
    let slot = own[0] ?? form.task.slots.find(({ id }) => slots[id] === String(key));
    if (!slot || (slot.flag && names.length === 1 && !form.files.file)) {
      slot = open.find((each) => each === preferred || !form.files[each.id]) ?? open[0];
    }
    open = open.filter((other) => other !== slot);
    await (slot ? fillSlot(form, slot, name) : release(form, name));
  }
}

async function upload(form, file, replace) {
  const name = await form.folder.upload(file, replace);
  form.uploads += 1;
  if (form.isKept) await keepFile(form, name, file);
  return name;
}

async function fillSlot(form, slot, name) {
  const old = form.files[slot.id];
  if (name === old?.name) return;
  await setFile(form, slot, { name, sheet: old?.sheet });
  await spreadSheets(form, slot, old?.name);
}

// A workbook's other sheets go to the slots that they fit, if these are empty or hold the file
// that it replaces. There, a sheet of the same name comes first.
async function spreadSheets(form, from, replaced) {
  const { files } = await form.ask("survey");
  const { sheet: own, sheets, sheets_by_slot: likely } = files[from.id];
  for (const slot of form.task.slots.filter((other) => other !== from)) {
    const held = form.files[slot.id];
    const wanted = [held && files[slot.id].sheet, form.sheets[slot.id], likely[slot.id]];
    const sheet = wanted.find((each) => each !== own && sheets.includes(each));
    if (sheet && (!held || held.name === replaced)) {
      await setFile(form, slot, { name: form.files[from.id].name, sheet });
    }
  }
}

async function setFile(form, slot, file) {
  const old = form.files[slot.id];
  if (file) form.files[slot.id] = file;
  else delete form.files[slot.id];
  delete form.survey.files[slot.id];
  if (old) await release(form, old.name);
}

async function rulesIn(form, name) {
  try {
    return await form.ask("rules", { files: { rules: { name } } });
  } finally {
    await release(form, name);
  }
}

async function release(form, name) {
  if (Object.values(form.files).some((file) => file.name === name)) return;
  if (form.isKept) forgetFile(form, name);
  await form.folder.ask("DELETE", "file", { name });
}
