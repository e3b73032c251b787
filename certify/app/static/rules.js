// The editors that the terms are made of: amounts, pairs, counts and quotas.

import {changing, numberBox, range} from "./controls.js";
import {button, field, h, hint, menu, name, plainly, row, tick} from "./dom.js";
import {named, set, setNamed, state} from "./state.js";

/** The sheet's rows and columns with these roles. */
export const lines = (...roles) => state.terms.lines.filter(line => roles.includes(line.role));

export function fromSheet(...roles) {
  const own = lines(...roles).map(line => `${line.kind} “${line.handle}”`);
  return own.length > 0 && hint(`The sheet states this in its ${own.join(" and ")}.`);
}

/** Numbers that the sheet states are changed there: a second source might be on another scale. */
export function perPerson(option, advice, notes = []) {
  const stated = fromSheet(option);
  const shown = (agent, at) => notes[at] && h("span", null, name(agent), `: ${notes[at]}`);
  const asked = (agent, at) => {
    const box = numberBox(named(option, agent), text => setNamed(option, agent, text), {inputMode: "text"});
    return field(name(agent), h("span", null, box, " ", h("small", null, notes[at])));
  };
  return h("div", null,
    stated || hint(advice), h("div", {className: "fields"}, state.terms.agents.map(stated ? shown : asked)));
}

export const ticks = (names, chosen, choose) =>
  h("div", {className: "ticks"},
    names.map(own => tick(name(own), chosen.includes(own), changing(on => choose(own, on)))));

const removal = (entries, at) => button("Remove", changing(() => entries.splice(at, 1)));

export function pairs(key, firsts, verb, seconds, label) {
  const entries = state.rules[key];
  const pick = (pair, side, names) =>
    menu([["", "(choose)"], ...plainly(names)], pair[side], changing(own => pair[side] = own),
      {"aria-label": side ? `${verb} what` : `Who or what ${verb}`});
  return h("div", {id: key},
    h("div", null, entries.map((pair, at) =>
      row(pick(pair, 0, firsts), h("span", null, verb), pick(pair, 1, seconds), removal(entries, at)))),
    row(button(label, changing(() => entries.push(["", ""])))));
}

/** Seats or loads: one range for all, which is an option, or one for each name, which is a rule. */
export function counts(option, key, names, label, exact) {
  const entries = state.rules[key], common = state.options[option] ?? "";
  const differ = on => {
    state.rules[key] = on ? names.map(own => [own, common]) : [];
    set(option, undefined);
  };
  const line = (subject, value, keep) =>
    h("div", {className: "row spread"}, name(subject), range(subject, value, keep, exact));
  const stated = fromSheet(option, `min-${option}`);
  return h("div", null,
    stated, stated && hint("A number here takes its place."),
    h("div", null, entries.length
      ? entries.map(entry => line(...entry, span => entry[1] = span))
      : line(label, common, span => set(option, span))),
    tick("Not the same for all", entries.length > 0, changing(differ)));
}

/** A limit for each line of the sheet that may hold groups or sizes, and for any goods that she picks. */
export function quotas(thing) {
  const entries = state.rules.quotas;
  const scope = (subject, each, shared, keep) =>
    menu([["", `for each ${each}`], [" total", "for all together"]], shared, changing(keep),
      {"aria-label": `${subject}: for whom`});
  const ofLine = ({handle, about, role}) => {
    const [, limit, shared = ""] = named("quota", handle).match(/^(.*?)( total)?$/);
    const keep = (span, whom) => setNamed("quota", handle, span && span + whom);
    return h("div", {className: "row spread"},
      h("span", null, role === "size" ? "Sum of " : "From each group in ", name(`“${handle}”`)),
      range(handle, limit, span => keep(span, shared)),
      limit && scope(handle, about === "agent" ? thing : "person", shared, whom => keep(limit, whom)));
  };
  const picked = (entry, at) => {
    const [goods, limit, shared] = entry;
    const choose = (good, on) => entry[0] = on ? [...goods, good] : goods.filter(own => own !== good);
    return h("div", {className: "card"},
      ticks(state.terms.goods, goods, choose),
      row(h("span", null, "Of these,"), range("These", limit, span => entry[1] = span),
        scope("These", "person", shared, whom => entry[2] = whom), removal(entries, at)));
  };
  return h("div", null,
    fromSheet("quota", "min-quota"),
    h("div", null, lines("group", "size", "ignore").map(ofLine)),
    h("div", null, entries.map(picked)),
    row(button(`Limit some ${thing}s`, changing(() => entries.push([[], "", ""])))),
    hint("To limit a group of people, mark them in a column of the sheet, and give it the role “Groups”."));
}
