// Typing values into a grid. It becomes a text table, which is read like any other.

import {button, delimited, h, hint} from "./dom.js";
import {reread, useText} from "./server.js";
import {changed, set, state} from "./state.js";

const BLANK = [["Item", "", "", ""], ...Array(4).fill(["", "", "", ""])];

/** With the cells of the `table` that is shown, or else blank. */
export function openGrid(table) {
  const cells = (table?.cells ?? BLANK).map(row => [...row]);
  state.grid = {cells, delimiter: /[,;]/.test(table?.delimiter) ? table.delimiter : "\t", edits: Boolean(table)};
  changed();
  document.querySelector("#grid td:nth-child(2) input")?.focus();
}

export function grid() {
  const {cells, delimiter, edits} = state.grid;
  const edit = change => event => {
    change(event);
    changed();
  };
  const addRow = () => cells.push(cells[0].map(() => ""));
  const input = (text, row, column) => h("input", {
    type: "text", value: text, "aria-label": `Row ${row + 1}, column ${column + 1}`,
    placeholder: cells[0][0] !== "Item" || (row && column) ? "" : row ? "an item" : "a name",
    oninput: edit(event => cells[row][column] = event.target.value),
    onkeydown: event => {
      const down = {Enter: 1, ArrowDown: 1, ArrowUp: -1}[event.key];
      if (event.key === "Enter" && row + 1 === cells.length) edit(addRow)();
      if (down) document.getElementById("grid").rows[row + down]?.cells[column].firstChild.focus();
    },
  });
  const use = () => reread(async () => {
    const filled = cells.map(row => row.filter((_, column) => cells.some(own => own[column].trim())));
    const text = delimited(filled.filter(row => row.some(cell => cell.trim())), delimiter);
    const name = edits && !state.text ? `${state.sheet.name.replace(/\.\w+$/, "")}-edited.csv` : undefined;
    await useText(text, edits, name);
    for (const option of ["sheet", "cells", "encoding", "delimiter"]) set(option, undefined); // they were the file's
    state.grid = null;
  });
  return h("div", {id: "typing"},
    hint("Names go in the first row and the first column. Each other cell says what the item is worth to that person."),
    h("div", {className: "scroll"}, h("table", {id: "grid"}, h("tbody", null,
      cells.map((own, row) => h("tr", null, own.map((text, column) => h("td", null, input(text, row, column)))))))),
    h("p", {className: "row"},
      button("Add a row", edit(addRow)),
      button("Add a column", edit(() => cells.forEach(row => row.push("")))),
      button("Use these values", use, {className: "primary"}),
      button("Cancel", edit(() => state.grid = null))));
}
