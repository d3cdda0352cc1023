// The examples that the empty page offers.

import { button, fill, h } from "./dom.js";
import { openProject } from "./files.js";
import { ask, request } from "./server.js";

let titles = null;

export const exampleFile = async (name) =>
  new File([await (await request(`examples/${encodeURIComponent(name)}`)).blob()], name);

export function exampleList() {
  const holder = h("div", { class: "examples" });
  const item = ([name, title]) =>
    h(
      "li",
      {},
      button(title, async () => openProject(await exampleFile(name)), { class: "link" }),
    );
  titles ??= ask("examples").catch(() => (titles = null));
  titles.then((found) => {
    const items = Object.entries(found ?? {}).map(item);
    if (items.length) fill(holder, h("strong", {}, "Or open an example"), h("ul", {}, items));
  });
  return holder;
}
