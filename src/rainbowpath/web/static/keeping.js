// A form outlives a reload in its tab's own storage, which the browser empties with the tab.

const MOST_BYTES = 2 ** 21; // A tab has room for about five million characters.

export function keep(form) {
  const key = `form ${form.task.id}`;
  const state = read(key);
  const save = () => {
    const { files, chosen, rules, sheets } = form;
    if (!form.busy.size) write(key, { files, chosen, rules, sheets });
  };
  form.isKept = true;
  if (state) restore(form, state);
  form.addEventListener("change", save);
}

export async function keepFile(form, name, file) {
  forgetFile(form, name);
  if (file.size > MOST_BYTES) return;
  const bytes = new Uint8Array(await file.arrayBuffer());
  write(fileKey(form, name), Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function forgetFile(form, name) {
  write(fileKey(form, name), null);
}

// The server has deleted the uploads, so they are sent again.
function restore(form, { files, chosen, rules, sheets }) {
  Object.assign(form, { chosen, rules, sheets });
  form.edit("rules", () => {});
  for (const [slot, { name, sheet }] of Object.entries(files)) {
    form.edit(slot, async () => {
      const text = read(fileKey(form, name));
      if (sheet) form.sheets[slot] = sheet;
      if (text === null) throw new Error(`${name} was too large to keep. Choose it again.`);
      const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
      form.files[slot] = { name: await form.folder.upload(new File([bytes], name), true), sheet };
    });
  }
}

function fileKey(form, name) {
  return `file ${form.task.id} ${name}`;
}

// The storage may be full or turned off, and the page works without it.
function read(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

function write(key, value) {
  try {
    if (value === null) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, JSON.stringify(value));
  } catch {}
}
