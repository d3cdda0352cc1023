// Cures are written for the command line. These say the same for the page.

import { h } from "./dom.js";

const REWORDED = [
  [/^this is missing\. Give it, as in --head .*/, "this is missing. Give it, or describe the discharge side."],
  [/^this is missing\. Give it, as in \w+ = "?([^"]*?)"?(, or --.*)?\.$/, "this is missing. Give it, such as $1."],
  [/Set it, as in --set cost\.energy_price=.*/, "Give it, or rank by something else."],
  [/,? as in --set "?([\w.]+)=([^"]*?)"?\.$/, " in the field “$1”, as in $2."],
  [/Give it, as in quantity = .*/, "Choose its quantity."],
  [/Say whose curve it is, as in model = .*/, "Give the pump whose curve it is."],
  [/Say whose curve it is, as in diameter = .*/, "Give the diameter whose curve it is."],
  [/Rename the headers, or give --set "column\.HEADER.*/, "Say what each column is, or rename the headers."],
  [/ \w+ (them|it) in a file of corrections, or on the review page\./, " Use the buttons above the page."],
  [/Give --set model=NAME\./, "Name it."],
  [/--set "([^"=]+)=([^"]*)"/g, "the setting $1 = $2"],
  [/--set ([\w.]+)=/g, "the setting $1 = "],
  [/--page\b/g, "the setting page"],
  [/--set (?=\w)/g, "the setting "],
];

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const reworded = (text) => REWORDED.reduce((said, [pattern, instead]) => said.replace(pattern, instead), text);

export const sentence = (problem) =>
  reworded(problem).replace(/^[a-z]+\b(?![_.])/, (word) => word[0].toUpperCase() + word.slice(1));

/** Errors that belong to no field. */
export const errorNotes = (errors) =>
  errors.map(({ place, problem }) =>
    ["server", "request", "page", "catalog"].includes(place)
      ? h("p", { class: "error" }, sentence(problem))
      : h("p", { class: "error" }, h("strong", {}, `${reworded(place)}: `), reworded(problem)),
  );
