// Step 1: getting a sheet, and showing how it was read.

import {optionField} from "./controls.js";
import {button, dropZone, field, h, hint, name, plainly, row, section} from "./dom.js";
import {grid, openGrid} from "./grid.js";
import {choices, messages, onward, settled, worded} from "./messages.js";
import {reread, upload, useSheet, useText} from "./server.js";
import {add, changed, live, state} from "./state.js";
import {table} from "./table.js";

const EXAMPLES = {
  settlement: "An estate with a house", will: "A will with unequal heirs", ward: "A rota of night shifts",
  faculty: "Courses with seats", conference: "Papers for reviewers",
};
const SAMPLES = {
  between: "Ann, Ben, Cleo", scores: "5,3,1 or yes=2,no=0", forbid: "away", delimiter: "tab", encoding: "cp1250",
};

export function values() {
  if (state.grid) return [grid()];
  if (!state.sheet) {
    const advice = "Start with a table of what each thing is worth to each person: in money, points or ranks.";
    return [h("p", null, advice), sources()];
  }
  return [
    section(`source-${state.sheet.key}`, // a new sheet folds it away
      h("span", null, "From ", name(state.sheet.name), ": change it, or take another"),
      !live.busy && (!live.reading?.table || live.problem?.lost), sources()),
    live.reading && reading(live.reading),
  ];
}

function sources() {
  const read = () => reread(async () => {
    if (!state.draft?.trim()) return;
    const known = new Set(state.text.split("\n").filter(line => line.trim()));
    await useText(state.draft, state.draft.split("\n").some(line => known.has(line)));
  });
  const oninput = event => {
    state.draft = event.target.value;
    changed();
    if (event.inputType === "insertFromPaste") read();
  };
  const example = key => reread(async () => {
    const {text, options} = live.setup.examples[key];
    await useText(text, false, `${key}.csv`);
    for (const [option, value] of options) add(option, value);
  });
  const take = (...files) => reread(async () => {
    const sheet = await upload(...files);
    useSheet(sheet, sheet.name === state.sheet?.name);
  });
  const text = {id: "paste", rows: 5, wrap: "off", spellcheck: false, oninput, onchange: read};
  const formats = `Excel, ODS, CSV or JSON, up to ${live.setup.limit / 1e6} MB`;
  return h("div", null,
    dropZone("file", `Drop a sheet here, or choose one: ${formats}.`, take),
    field("Or copy the cells in your spreadsheet, and paste them here",
      h("textarea", {...text, value: state.draft ?? state.text})),
    row(button("Read this text", read), button("Type into a grid instead", () => openGrid())),
    row(h("span", null, "Or try an example:"),
      Object.entries(EXAMPLES).map(([key, label]) => button(label, () => example(key)))));
}

function reading({table: shown, terms, notices, sheets}) {
  const editable = shown?.delimiter && shown.size.every((size, axis) => size <= shown.step[axis]);
  const sheet = optionField("sheet", {values: Object.fromEntries(plainly(sheets))});
  return h("div", {id: "reading"},
    settled() && h("p", null, terms.summary[0]),
    messages(),
    sheets.length > 1 && sheet,
    shown && hint("“Agents” are the people. If a row or column is misread, correct it in its menu."),
    shown && table(),
    row(editable && button("Edit these values", () => openGrid(shown)), optionField("transpose")),
    h("ul", {className: "hint"}, notices.map(notice => h("li", null, worded(notice)))),
    section("more", "More ways to read it", false, h("div", {className: "fields"},
      ["layout", "names", "negative", "totals", "decimal", "cells"].map(option => optionField(option)),
      Object.entries(SAMPLES).map(([option, example]) => optionField(option, {placeholder: `such as ${example}`})))),
    choices(),
    onward("Next: the terms", "terms"));
}
