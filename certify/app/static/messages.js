// The reader's errors, questions and doubts, with buttons and links where a terminal has options.

import {changing} from "./controls.js";
import {button, capital, h, name, section} from "./dom.js";
import {OPTIONS, RULES, stated} from "./labels.js";
import {add, forgetLine, live, remove, state} from "./state.js";

const OF_LINES = ["role", "ignore", "keep"];

/** A sentence of the server's. Each option in it becomes its label, and leads to its control. */
export function worded(sentence) {
  return capital(sentence).split(/((?<![\w'-])--[a-z-]+)/).map((part, at) => {
    const option = part.replace(/^--(no-)?/, "").replace("-", "_");
    if (at % 2 === 0 || !Object.hasOwn(OPTIONS, option)) return part;
    const id = OF_LINES.includes(option) ? "sheet-table" : option === "rules" ? "choices" : `option-${option}`;
    const onclick = () => dispatchEvent(new CustomEvent("reveal", {detail: id}));
    return button(`“${OPTIONS[option][0]}”`, onclick, {className: "link"});
  });
}

export const failure = (text, ...more) =>
  h("div", {className: "card bad", role: "alert"}, h("p", null, worded(text)), ...more);

/** What stands in the way, and what is in doubt. */
export function messages() {
  const {error, questions = [], doubts = []} = live.reading ?? {};
  return h("div", {id: "messages", "aria-live": "polite"},
    error && failure(error),
    questions.map(question => card(question, "Please settle this", "question")),
    doubts.map(doubt => card(doubt, "Please check", "doubt")));
}

function card({cause, answers, line}, title, kind) {
  return h("div", {className: `card ${kind}`},
    h("p", null, h("b", null, `${title}: `), worded(cause), "."),
    h("div", {className: "answers"}, answers.map(one => answer(one, line))));
}

/** An answer may leave blanks to fill in: N for a number, and A,B,C for names. */
function answer({option, value, effect}, line) {
  const blanks = {between: /^(A,B,C)$/, scores: /(?<==)(N)(?=,|$)/, quota: /(?<==)(N)(?= total$|$)/}[option];
  const parts = blanks ? value.split(blanks) : [value];
  const draft = at => `${option} ${value} ${at}`;
  const onsubmit = event => {
    event.preventDefault();
    const given = parts[1] ? parts.map((part, at) => at % 2 ? live.drafts[draft(at)] : part).join("") : value;
    if (line && OF_LINES.includes(option)) forgetLine(line);
    add(option, given);
  };
  const blank = at => h("input", {
    type: "text", required: true, className: option === "between" ? "" : "number", value: live.drafts[draft(at)] ?? "",
    placeholder: option === "between" ? "Ann, Ben, Cleo" : "N", "aria-label": `${OPTIONS[option][0]} ${parts[at - 1]}`,
    oninput: event => live.drafts[draft(at)] = event.target.value,
  });
  const words = part => part.replace(/^,|=$/g, " ");
  const label = parts[1] ? OPTIONS[option][0] : stated(option, value);
  return h("form", {onsubmit: changing(onsubmit)},
    parts[1] && h("span", null, parts.map((part, at) => at % 2 ? blank(at) : words(part))),
    h("button", null, h("b", null, label), " ", h("small", null, effect)));
}

/** All that she has said, each with a way back. A choice may be about a name that the sheet has lost. */
export function choices() {
  const undo = (text, change) =>
    h("li", null, name(text), " ", button("Undo", changing(change), {"aria-label": `Undo ${text}`}));
  const items = [
    ...Object.entries(state.options).flatMap(([option, values]) =>
      [values].flat().map(value => undo(stated(option, value), () => remove(option, value)))),
    ...Object.entries(state.rules).flatMap(([key, rows]) =>
      rows.map((row, at) => undo(`${RULES[key]}: ${row.slice(0, 2).flat().join(", ")}`, () => rows.splice(at, 1)))),
  ];
  const title = `Your choices so far (${items.length})`;
  return items.length > 0 && section("choices", title, live.reading?.error, h("ul", {className: "choices"}, items));
}

/** Whether the sheet was read, with no question left. */
export const settled = () => Boolean(live.reading && !live.reading.error && !live.reading.questions.length);

/** The button to the next step. It stays in reach when it cannot lead on, so that it can say why. */
export const onward = (label, step) =>
  h("p", {className: "onward"},
    h("a", {id: "onward", href: `#${step}`, className: "primary"}, label),
    !settled() && h("span", {className: "hint"}, "Something above is not settled yet."));
