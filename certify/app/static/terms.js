// Step 2: the terms. A section is open if it has something to say, and absent if it cannot apply.

import {changing, optionField} from "./controls.js";
import {h, section, tick} from "./dom.js";
import {choices, messages, onward, settled} from "./messages.js";
import {counts, fromSheet, lines, pairs, perPerson, quotas, ticks} from "./rules.js";
import {add, listed, remove, set, state} from "./state.js";

/** Whether she or the sheet has said anything under these options, rules or roles. */
const said = (...keys) => keys.some(key => key in state.options || state.rules[key]?.length || lines(key).length);

export function terms() {
  if (!state.terms) return [];
  const chores = state.options.chores ?? state.terms.chores;
  const payments = state.options.payments ?? state.terms.payments;
  const summary = h("ul", null, state.terms.summary.map(sentence => h("li", null, sentence)));
  return [
    h("div", {id: "form"}, kind(chores, payments), claims(chores, payments), limits(chores, payments)),
    settled() && h("div", {className: "card", id: "summary"}, h("b", null, "As it stands"), summary),
    messages(),
    choices(),
    onward("Divide", "result"),
  ];
}

export function allowPayments(allowed) {
  const bySheet = state.terms.payments && !("payments" in state.options);
  set("payments", allowed || (bySheet ? false : undefined));
  for (const option of allowed ? ["objective"] : ["budget", "received"]) set(option, undefined);
}

function kind(chores, payments) {
  const choose = value => changing(() => {
    set("chores", value);
    if (value) set("divisible", undefined);
    if (value && state.options.objective === "nash") set("objective", undefined);
  });
  const radio = (id, label, value) => tick(label, chores === value, choose(value), {id, type: "radio", name: "kind"});
  const effect = chores ? "whoever does more is paid" : "whoever keeps more pays the others";
  return [
    h("fieldset", null, h("legend", null, "What is being divided?"),
      radio("goods", "Goods: a higher number means more wanted", false),
      radio("option-chores", "Chores: a higher number means more of a burden, and all must be done", true)),
    h("fieldset", null, h("legend", null, "May money change hands?"),
      tick(`Yes: the numbers are amounts of money, and ${effect}`, payments, changing(allowPayments),
        {id: "option-payments"})),
  ];
}

function claims(chores, payments) {
  const {agents, goods, parts} = state.terms;
  const unequal = chores ? "Some should do more than others" : "Some are entitled to more than others";
  const divisible = payments ? "Some of it is cash" : "Some goods can be split, such as cash";
  return [
    section("option-entitlement", unequal, said("entitlement") || parts.length,
      perPerson("entitlement", "Give everyone a number, on any scale: 2, 1, 1 or 50%, 25%, 25%.", parts)),
    !chores && section("option-divisible", divisible, said("divisible", "pieces") || payments,
      fromSheet("pieces"),
      ticks(goods, listed("divisible"), (good, on) => (on ? add : remove)("divisible", good))),
    payments && section("option-budget", "Someone can only pay so much", said("budget"),
      perPerson("budget", "The most that each can pay, beyond their part of the cash. Empty means no limit.")),
    payments && section("option-received", "Someone has had an advance", said("received"),
      perPerson("received", "What each has already received.")),
    section("promises", "Something is promised to someone", said("promised"),
      fromSheet("promised"), pairs("promised", agents, "gets", goods, "Add a promise")),
  ];
}

function limits(chores, payments) {
  const {agents, goods} = state.terms, thing = chores ? "chore" : "good";
  return [
    section("option-copies", `Seats: a ${thing} goes to several people`,
      said("copies", "min-copies", "item_capacities"),
      counts("copies", "item_capacities", goods, `People for each ${thing}`, chores || payments)),
    section("option-load", `Loads: a limit on how many ${thing}s a person gets`,
      said("load", "min-load", "agent_capacities"),
      counts("load", "agent_capacities", agents, "Number for each person")),
    section("conflicts", "Conflicts: some things must not go together",
      said("conflict", "agent_conflicts", "item_conflicts"),
      fromSheet("conflict"),
      pairs("agent_conflicts", agents, "must not get", goods, `Keep a ${thing} from someone`),
      pairs("item_conflicts", goods, "never goes with", goods, `Keep two ${thing}s apart`)),
    section("option-quota", "Quotas: limits on a group, or on credits", said("quota", "quotas", "group", "size"),
      quotas(thing)),
    section("search", "How to choose among fair results", said("objective", "alpha", "time_limit"),
      h("div", {className: "fields"},
        !payments && optionField("objective"),
        optionField("alpha", {placeholder: chores ? "13/11" : "10/13"}),
        optionField("time_limit"))),
  ];
}
