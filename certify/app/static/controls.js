// Inputs that change how the sheet is read. Typing is kept at once, and read when she leaves the box.

import {field, h, menu} from "./dom.js";
import {OPTIONS} from "./labels.js";
import {reread} from "./server.js";
import {add, changed, ends, set, span, state} from "./state.js";

/** Make a change, and read the sheet again. */
export const changing = change => (...given) => {
  change(...given);
  reread();
};

export function box(value, keep, more) {
  const oninput = event => {
    keep(event.target.value);
    changed();
  };
  return h("input", {type: "text", value, oninput, onchange: () => reread(), autocomplete: "off", ...more});
}

export const numberBox = (value, keep, more) => box(value, keep, {className: "number", inputMode: "decimal", ...more});

/** Two boxes for the least and the most of `subject`, or one if the number is `exact`. */
export function range(subject, value, keep, exact) {
  const [least, most] = ends(value);
  const end = (label, own, join) => {
    const typed = text => keep(join(text.replace(/[-+\s]/g, "")));
    return field(label, numberBox(own, typed, {"aria-label": `${subject}: ${label}`}));
  };
  return h("span", {className: "range"},
    !exact && end("at least", least, text => span(text, most)),
    end(exact ? "exactly" : "at most", most, text => span(exact ? "" : least, text)));
}

/** The control for an option: a menu if its values are few, and else a box. */
export function optionField(option, {values = OPTIONS[option][1], placeholder = ""} = {}) {
  const id = `option-${option}`, value = String(state.options[option] ?? "");
  const keep = text => {
    set(option, undefined);
    if (text) add(option, option === "transpose" ? text === "true" : text);
  };
  const choices = values && [["", "(automatic)"], ...Object.entries(values)];
  const control = values ? menu(choices, value, changing(keep), {id}) : box(value, keep, {id, placeholder});
  return field(OPTIONS[option][0], control);
}
