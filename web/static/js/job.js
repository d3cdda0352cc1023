// A long request, whose progress is shown and which can be stopped.

import { ask } from "./server.js";

const WATCH_MS = 700;

export class Job {
  #name = null;

  /** `show(doing)` is told how far the work has come. */
  constructor(show) {
    this.show = show;
  }

  /** `request(name)` starts the work under that name. */
  async run(request) {
    const name = (this.#name = crypto.randomUUID());
    this.#watch(name);
    try {
      return await request(name);
    } finally {
      if (this.#name === name) this.#name = null;
    }
  }

  stop() {
    if (this.#name) ask(`jobs/${this.#name}/stop`, {}).catch(() => {});
    this.#name = null;
  }

  async #watch(name) {
    for (;;) {
      await new Promise((resume) => setTimeout(resume, WATCH_MS));
      if (this.#name !== name) return;
      const doing = await ask(`jobs/${name}`).catch(() => "");
      if (doing && this.#name === name) this.show(doing);
    }
  }
}
