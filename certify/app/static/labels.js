// What the app calls each option and role. All sentences about a sheet or a result come from the server.

import {ends, sides} from "./state.js";

export const ROLES = {
  name: "Names", good: "Goods", value: "Values", choice: "Choices", ignore: "Left out",
  load: "Load", "min-load": "Least load", copies: "Seats", "min-copies": "Least seats",
  quantity: "Quantity", pieces: "Divisible", promised: "Promised", conflict: "Conflicts",
  entitlement: "Entitlement", budget: "Budget", received: "Advance",
  group: "Groups", size: "Sizes", quota: "Quota", "min-quota": "Least quota",
};

/** Each option's label, and those of its values if they are few. */
export const OPTIONS = {
  sheet: ["Sheet"],
  transpose: ["Rows", {false: "are people", true: "are goods"}],
  layout: ["Layout", {wide: "a table of values", long: "a row for each bid", choices: "lists of choices"}],
  names: ["Names", {both: "of people and goods", agents: "only of people", goods: "only of goods", none: "none"}],
  between: ["Who shares the list"],
  scores: ["Points"],
  negative: ["Negative values", {zero: "count as 0", forbid: "are conflicts", shift: "raise their row"}],
  totals: ["Totals", {drop: "are left out", keep: "are values"}],
  decimal: ["Decimal mark", {point: "point (1.5)", comma: "comma (1,5)"}],
  cells: ["Merged cells", {shown: "count as shown", stored: "count as stored"}],
  delimiter: ["Separator"],
  encoding: ["Text encoding"],
  forbid: ["Word for a conflict"],
  role: ["Role"], ignore: ["Leave out"], keep: ["Keep"],
  chores: ["Divide", {true: "chores", false: "goods"}],
  payments: ["Payments", {true: "allowed", false: "not allowed"}],
  entitlement: ["Entitlement"], budget: ["Budget"], received: ["Advance"],
  divisible: ["Can be divided"], copies: ["Seats"], load: ["Load"], quota: ["Quota"],
  objective: ["Aim", {ratio: "best for the worst off", nash: "a balance", total: "the best total"}],
  alpha: ["Part of the share to prove"],
  time_limit: ["Seconds to search"],
  rules: ["Your terms"],
};

export const RULES = {
  promised: "Promised", agent_conflicts: "Conflict", item_conflicts: "Not together",
  item_capacities: "Seats", agent_capacities: "Load", quotas: "Quota",
};

/** An option with its value, in words. */
export function stated(option, value) {
  if (option === "role") return `${sides(value)[0]}: ${ROLES[sides(value)[1]] ?? sides(value)[1]}`;
  if (option === "quota") {
    const [line, limit] = sides(value), [least, most] = ends(limit.replace(/ total$/, ""));
    const parts = [least && `at least ${least}`, most && `at most ${most}`, limit.endsWith("total") && "in all"];
    return `${line}: ${parts.filter(Boolean).join(", ")}`;
  }
  const [label, values] = OPTIONS[option] ?? [option];
  return `${label}: ${values?.[value] ?? value}`;
}
