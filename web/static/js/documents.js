// Download buttons for a datasheet, a comparison or a requisition.

import { button, download, fill, h } from "./dom.js";
import { errorsOf, request } from "./server.js";
import { errorNotes } from "./wording.js";

const FORMATS = { pdf: "PDF", xlsx: "Excel", html: "HTML" };
const LANGUAGES = { en: "English", es: "Español" };

/** `query` is the one whose answer is on the screen, so the document says what the user saw. */
export function documentButtons(what, path, query, name, formats = FORMATS) {
  const options = Object.entries(LANGUAGES).map(([value, text]) =>
    h("option", { value, selected: value === localStorage.getItem("language") }, text),
  );
  const onchange = () => localStorage.setItem("language", language.value);
  const language = h("select", { "aria-label": `Language of the ${what.toLowerCase()}`, onchange }, options);
  const note = h("div", { class: "note", role: "status" });
  const get = async (format) => {
    fill(note, "Writing…");
    try {
      const response = await request(`${path}/document`, { ...query, format, language: language.value });
      download(await response.blob(), `${name}.${format}`);
      fill(note);
    } catch (error) {
      fill(note, errorNotes(errorsOf(error)));
    }
  };
  const buttons = Object.entries(formats).map(([format, text], at) =>
    button(at ? text : `${what} ${text}`, () => get(format), {
      class: at ? null : "primary",
      "aria-label": `${what} ${text}`,
      "data-acts": true,
    }),
  );
  return [h("div", { class: "documents" }, buttons, language), note];
}
