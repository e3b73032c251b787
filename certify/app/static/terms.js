// Step 2: the terms. A section is open if it has something to say, and absent if it cannot apply.

import {changing, numberBox, optionField, range} from "./controls.js";
import {button, field, h, hint, menu, plainly, section, tick} from "./dom.js";
import {choices, messages, onward, settled} from "./messages.js";
import {add, listed, live, named, remove, set, setNamed, state} from "./state.js";

const said = (...keys) => keys.some(key => key in state.options || state.rules[key]?.length);
const lines = (...roles) => state.terms.lines.filter(line => roles.includes(line.role));

export function terms() {
  if (!state.terms) return [messages(), choices(), h("p", null, h("a", {href: "#values"}, "Back to the values"))];
  const {agents, goods, summary} = state.terms;
  const chores = state.options.chores ?? state.terms.chores, payments = state.options.payments ?? state.terms.payments;
  const thing = chores ? "chore" : "good";
  const kind = (label, value) => tick(label, chores === value, changing(() => {
    set("chores", value);
    if (value) set("divisible", undefined);
    if (value && state.options.objective === "nash") set("objective", undefined);
  }), {type: "radio", name: "kind", id: value ? "option-chores" : "goods"});
  return [h("div", {id: "form"},
    h("fieldset", null, h("legend", null, "What is being divided?"),
      kind("Goods: a higher number means more wanted", false),
      kind("Chores: a higher number means more of a burden, and all must be done", true)),
    h("fieldset", null, h("legend", null, "May money change hands?"),
      tick(`Yes: the numbers are amounts of money, and ${chores ? "whoever does more is paid" : "whoever keeps more pays the others"}`,
        payments, changing(allowPayments), {id: "option-payments"})),
    section("option-entitlement", chores ? "Some should do more than others" : "Some are entitled to more than others",
      said("entitlement") || state.terms.parts.length,
      perPerson("entitlement", "Give everyone a number, on any scale: 2, 1, 1 or 50%, 25%, 25%.", state.terms.parts)),
    !chores && section("option-divisible", payments ? "Some of it is cash" : "Some goods can be split, such as cash",
      said("divisible") || payments, fromSheet("pieces"),
      ticks(goods, listed("divisible"), (good, on) => (on ? add : remove)("divisible", good))),
    payments && section("option-budget", "Someone can only pay so much", said("budget") || lines("budget").length,
      perPerson("budget", "The most that each can pay, beyond their part of the cash. Empty means no limit.")),
    payments && section("option-received", "Someone has had an advance", said("received") || lines("received").length,
      perPerson("received", "What each has already received.")),
    section("promises", "Something is promised to someone", said("promised") || lines("promised").length,
      fromSheet("promised"), pairs("promised", agents, "gets", goods, "Add a promise")),
    counts("copies", "item_capacities", goods, `Seats: a ${thing} goes to several people`, `People for each ${thing}`, chores || payments),
    counts("load", "agent_capacities", agents, `Loads: a limit on how many ${thing}s a person gets`, "Number for each person"),
    section("conflicts", "Conflicts: some things must not go together", said("agent_conflicts", "item_conflicts") || lines("conflict").length,
      fromSheet("conflict"),
      pairs("agent_conflicts", agents, "must not get", goods, `Keep a ${thing} from someone`),
      pairs("item_conflicts", goods, "never goes with", goods, `Keep two ${thing}s apart`)),
    quotas(thing),
    section("search", "How to choose among fair results", said("objective", "alpha", "time_limit"), h("div", {className: "fields"},
      !payments && optionField("objective"),
      optionField("alpha", {placeholder: chores ? "13/11" : "10/13"}), optionField("time_limit")))),
  settled() && h("div", {className: "card", id: "summary"}, h("b", null, "As it stands"),
    h("ul", null, summary.map(sentence => h("li", null, sentence)))),
  messages(), choices(), onward("Divide", "result")];
}

export function allowPayments(allowed) {
  set("payments", allowed || (state.terms.payments && !said("payments") ? false : undefined));
  for (const option of allowed ? ["objective"] : ["budget", "received"]) set(option, undefined);
}

function fromSheet(...roles) {
  const own = lines(...roles).map(line => `${line.kind} “${line.handle}”`);
  return own.length > 0 && hint(`The sheet states this in its ${own.join(" and ")}.`);
}

/** Numbers that the sheet states are changed there: a second source might be on another scale. */
function perPerson(option, advice, notes = []) {
  const stated = fromSheet(option);
  return h("div", null, stated || hint(advice), h("div", {className: "fields"}, state.terms.agents.map((name, at) =>
    stated ? notes[at] && h("span", null, h("bdi", null, name), `: ${notes[at]}`)
      : field(h("bdi", null, name), h("span", null,
        numberBox(named(option, name), text => setNamed(option, name, text), {inputMode: "text"}), " ", h("small", null, notes[at]))))));
}

const ticks = (names, chosen, choose) =>
  h("div", {className: "ticks"}, names.map(name => tick(h("bdi", null, name), chosen.includes(name), changing(on => choose(name, on)))));

function pairs(key, firsts, verb, seconds, label) {
  const rows = state.rules[key];
  const pick = (row, side, names) => menu([["", "(choose)"], ...plainly(names)], row[side], changing(name => row[side] = name),
    {"aria-label": side ? `${verb} what` : `Who or what ${verb}`});
  return h("div", {id: key},
    h("div", null, rows.map((row, at) => h("p", {className: "row"},
      pick(row, 0, firsts), h("span", null, verb), pick(row, 1, seconds), button("Remove", changing(() => rows.splice(at, 1)))))),
    h("p", null, button(label, changing(() => rows.push(["", ""])))));
}

/** Seats or loads: one range for all, which is an option, or one for each name, which is a rule. */
function counts(option, key, names, title, label, exact) {
  const rows = state.rules[key], common = state.options[option] ?? "";
  const differ = on => {
    state.rules[key] = on ? names.map(name => [name, common]) : [];
    set(option, undefined);
  };
  const line = (name, ...own) => h("div", {className: "row spread"}, h("bdi", null, name), range(name, ...own, exact));
  const stated = fromSheet(option, `min-${option}`);
  return section(`option-${option}`, title, said(option, key) || stated,
    stated, stated && hint("A number here takes its place."),
    h("div", null, rows.length ? rows.map(row => line(row[0], row[1], span => row[1] = span)) : line(label, common, span => set(option, span))),
    tick("Not the same for all", rows.length > 0, changing(differ)));
}

/** A limit for each line of groups or sizes in the sheet, and for any goods that she picks. */
function quotas(thing) {
  const rows = state.rules.quotas;
  const scope = (subject, each, shared, keep) =>
    menu([["", `for each ${each}`], [" total", "for all together"]], shared, changing(keep), {"aria-label": `${subject}: for whom`});
  const ofLine = ({handle, about, role}) => {
    const [, limit, shared = ""] = named("quota", handle).match(/^(.*?)( total)?$/);
    const keep = (span, whom) => setNamed("quota", handle, span && span + whom);
    return h("div", {className: "row spread"},
      h("span", null, role === "size" ? "Sum of " : "From each group in ", h("bdi", null, `“${handle}”`)),
      range(handle, limit, span => keep(span, shared)),
      limit && scope(handle, about === "agent" ? thing : "person", shared, whom => keep(limit, whom)));
  };
  const picked = (row, at) => h("div", {className: "card"},
    ticks(state.terms.goods, row[0], (good, on) => row[0] = on ? [...row[0], good] : row[0].filter(own => own !== good)),
    h("p", {className: "row"}, h("span", null, "Of these,"), range("These", row[1], span => row[1] = span),
      scope("These", "person", row[2], whom => row[2] = whom), button("Remove", changing(() => rows.splice(at, 1)))));
  const usable = lines("group", "size", "ignore");
  return section("option-quota", "Quotas: limits on a group, or on credits", said("quota", "quotas") || lines("group", "size").length,
    fromSheet("quota", "min-quota"), h("div", null, usable.map(ofLine)), h("div", null, rows.map(picked)),
    h("p", null, button(`Limit some ${thing}s`, changing(() => rows.push([[], "", ""])))),
    hint("To limit a group of people, mark them in a column of the sheet, and give it the role “Groups”."));
}
