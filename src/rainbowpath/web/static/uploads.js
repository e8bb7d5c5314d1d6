// Putting files into a form's slots, and taking them out.

export function putFile(form, slot, file) {
  return form.edit(slot.id, async () => {
    const old = form.files[slot.id]?.name;
    const name = await form.folder.upload(file, old === file.name);
    form.uploads += 1;
    if (name === old) return;
    await setFile(form, slot, { name });
    await spreadSheets(form, slot, old);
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
    const name = await form.folder.upload(file, false);
    return [...rules, ...(await rulesIn(form, name))];
  });
}

export function loadExample(form) {
  return form.edit("file", async () => {
    const { rules, ...files } = (await form.ask("example")).files;
    form.files = files;
    form.chosen = { ...form.task.example.values };
    form.rules = rules ? await rulesIn(form, rules.name) : form.task.example.rules;
  });
}

// Each file goes where its name points to, and otherwise into the first free slot.
export function spreadFiles(form, files, preferred) {
  let open = form.task.slots;
  const take = (slot, file) => {
    open = open.filter((other) => other !== slot);
    putFile(form, slot, file);
  };
  const unnamed = [];
  for (const file of files) {
    const name = file.name.toLowerCase();
    const slot = open.find((each) => each.names.some((word) => name.includes(word)));
    if (name.includes("rules")) loadRules(form, file);
    else if (slot && !(slot.flag && files.length === 1 && !form.files.file)) take(slot, file);
    else unnamed.push(file);
  }
  for (const file of unnamed) {
    const slot = open.find((each) => each === preferred || !form.files[each.id]) ?? open[0];
    if (slot) take(slot, file);
  }
}

// A workbook's other sheets go to the slots that they are named for, if these are empty or hold
// the file that it replaces.
async function spreadSheets(form, from, replaced) {
  const { sheet: own, sheets_by_slot: sheets } = (await form.ask("survey")).files[from.id];
  const isFree = (id) => [undefined, replaced].includes(form.files[id]?.name);
  const fits = ({ id }) => sheets[id] && sheets[id] !== own && isFree(id);
  for (const slot of form.task.slots.filter(fits)) {
    await setFile(form, slot, { name: form.files[from.id].name, sheet: sheets[slot.id] });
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
    return (await form.ask("rules", { files: { rules: { name } } })).rules;
  } finally {
    await release(form, name);
  }
}

async function release(form, name) {
  if (Object.values(form.files).some((file) => file.name === name)) return;
  await form.folder.ask("DELETE", "file", { name });
}
