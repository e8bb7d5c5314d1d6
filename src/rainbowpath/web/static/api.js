// Requests to the server.

const GONE = "rainbowpath does not answer. If its window was closed, start it again and reload.";

// `at` is the input or the file that it is about, if that is known.
export class Problem extends Error {
  constructor({ message, at = null }) {
    super(message);
    this.at = at;
  }
}

export async function ask(method, path, content) {
  const body = content instanceof Blob ? content : JSON.stringify(content);
  let answer;
  try {
    answer = await (await fetch(path, { method, body })).json();
  } catch {
    throw new Problem({ message: GONE });
  }
  if (answer.error) throw new Problem(answer.error);
  return answer;
}

// One form's uploads on the server. They are deleted when the tab is closed.
export class Folder {
  #key = null;

  async address(path, query = {}) {
    this.#key ??= this.#create();
    return `/folders/${await this.#key}/${path}?${new URLSearchParams(query)}`;
  }

  async ask(method, path, query, content) {
    return ask(method, await this.address(path, query), content);
  }

  async upload(file, replace) {
    try {
      await file.slice(0, 1).arrayBuffer();
    } catch {
      throw new Problem({ message: `${file.name} cannot be read. Is it a folder?` });
    }
    const query = replace ? { name: file.name, replace } : { name: file.name };
    return (await this.ask("PUT", "file", query, file)).name;
  }

  async #create() {
    try {
      const { folder } = await ask("POST", "/folders");
      addEventListener("pagehide", (event) => {
        if (!event.persisted) fetch(`/folders/${folder}`, { method: "DELETE", keepalive: true });
      });
      return folder;
    } catch (problem) {
      this.#key = null;
      throw problem;
    }
  }
}
