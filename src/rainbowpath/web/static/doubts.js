// What looks wrong in a form, before it is solved. It is asked for apart, so no edit waits for it.

import { el, fill, warnings, whenChanged } from "./dom.js";

const PAUSE = 300; // Milliseconds without a change, so that typing does not ask at each key.

// While `isTold()`, a solve tells of the same doubts.
export function doubtsView(form, isTold) {
  const node = el("div", { class: "doubts", "aria-live": "polite" });
  const show = whenChanged((texts) => fill(node, warnings(texts)));
  let [timer, asked, isAsking] = [null, null, false];

  async function ask() {
    const fingerprint = form.fingerprint();
    if (isAsking || isTold() || form.busy.size || fingerprint === asked) return;
    isAsking = true;
    const answer = form.isComplete() ? await form.ask("doubts").catch(() => ({})) : {};
    [asked, isAsking] = [fingerprint, false];
    form.doubts = answer.doubts ?? [];
    form.changed();
  }

  form.watch(() => {
    const isCurrent = asked === form.fingerprint();
    node.ariaBusy = !isCurrent;
    show(isTold() ? [] : form.notBesideTheirCause(form.doubts));
    clearTimeout(timer);
    if (!isCurrent) timer = setTimeout(ask, PAUSE);
  });
  return node;
}
