// The table as it was read, with each row's and column's role in a menu.

import {changing} from "./controls.js";
import {button, capital, h, menu, name} from "./dom.js";
import {ROLES} from "./labels.js";
import {forgetLine, live, named, setNamed} from "./state.js";

/** A line of values with a cell for each agent is a good, and the other way round. */
const SIDES = {agent: ": a good", good: ": a person"};

export function table() {
  const {rows, columns, cells} = live.reading.table;
  const marks = [rows, columns].map(lines => lines.map(mark));
  const cell = (text, row, column) => h("td", {className: `${marks[0][row]} ${marks[1][column]}`}, name(text));
  return h("div", null,
    h("div", {id: "sheet-table", className: "scroll", tabIndex: 0, role: "region", "aria-label": "As it was read"},
      h("table", {id: "table"},
        h("thead", null, h("tr", null, h("td"), columns.map(line => heading(line, "col")))),
        h("tbody", null, rows.map((line, row) =>
          h("tr", null, heading(line, "row"), cells[row].map((text, column) => cell(text, row, column))))))),
    pager("Rows", 0), pager("Columns", 1));
}

const among = (doubts, line) =>
  doubts.some(doubt => doubt.line && [line.handle, line.place, line.name].includes(doubt.line));

function mark(line) {
  if (among([...live.reading.questions, ...live.reading.doubts], line)) return "doubted";
  return {name: "names", good: "names", ignore: "ignored", value: "", choice: ""}[line.role || "value"] ?? "rule";
}

function heading(line, scope) {
  if (!line.place) return h("th", {scope}, name(line.name));
  const choose = role => {
    // Once one column is said to hold choices, the reader guesses no others, so those so far are stated too.
    const alike = own => role === "choice" && own.role === role;
    forgetLine(line.handle, line.place);
    for (const own of [...live.reading.table.columns.filter(alike), line]) setNamed("role", own.handle, role);
  };
  const asked = among(live.reading.questions, line), doubted = mark(line) === "doubted";
  const given = named("role", line.handle) || named("role", line.place), role = given || (asked ? "" : line.role);
  const roles = Object.keys(live.setup.roles).map(own => [own, ROLES[own] ?? own]);
  const more = {"aria-label": `Role of ${line.place}, ${line.name}`, title: live.setup.roles[role] ?? ""};
  const namesOutOfSight = live.reading.table.start[scope === "col" ? 0 : 1] > 0;
  return h("th", {scope, className: mark(line)},
    h("small", null, capital(line.place), doubted ? " ⚠" : role === "value" && SIDES[line.about]),
    menu([["", asked ? "(choose)" : "(automatic)"], ...roles], role, changing(choose), more),
    (doubted || role === "ignore") && h("small", {className: "why"}, asked ? "is asked about above" : line.why),
    namesOutOfSight && name(line.name));
}

function pager(title, axis) {
  const {size, start, step} = live.reading.table;
  const [all, first, many] = [size[axis], start[axis], step[axis]];
  const turn = (label, to) => button(label, changing(() => live.start[axis] = to), {disabled: to < 0 || to >= all});
  return all > many && h("p", {className: "row"},
    h("span", null, `${title} ${first + 1} to ${Math.min(first + many, all)} of ${all}`),
    turn(`Earlier ${title.toLowerCase()}`, first - many), turn(`Later ${title.toLowerCase()}`, first + many));
}
