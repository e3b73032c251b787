// Moving goods by hand. She changes the table of the division, and that table is audited like any other.

import {button, delimited, field, h, hint, menu, name, section} from "./dom.js";
import {start} from "./runs.js";
import {attempt, upload} from "./server.js";
import {changed, live, state} from "./state.js";

/** The good that a piece such as Cash#7 was cut from; any other good is itself. */
const whole = good => state.terms.goods.includes(good) ? good : good.replace(/#\d+$/, "");

/** The rows of the table are [person, good], or with payments also [person, "", payment, cash]. */
export function mover({table: [header, ...computed], unallocated}) {
  const blank = header.slice(2).map(() => "");
  const spare = unallocated.map(good => ["", good, ...blank]);
  const {rows, moves} = state.byHand ?? {rows: [...computed, ...spare], moves: []};
  const people = [...new Set(computed.map(([person]) => person))];
  const draft = live.drafts.move ??= {what: "", to: "", pieces: ""};
  const drafting = key => value => {
    draft[key] = value;
    changed();
  };

  const lots = new Map(); // under [holder, whole good]: its rows. The holder of a further seat is null.
  for (const row of rows.filter(([, good]) => good)) {
    const key = JSON.stringify([row[0], whole(row[1])]);
    lots.set(key, [...lots.get(key) ?? [], row]);
    if (state.terms.seats) lots.set(JSON.stringify([null, row[1]]), [[null, row[1]]]);
  }
  const describe = key => {
    const [holder, good] = JSON.parse(key), size = lots.get(key).length;
    const pieces = size > 1 ? `, ${size} pieces` : "";
    return `${good} (${holder === null ? "a further seat" : holder ? `from ${holder}` : "not given out"}${pieces})`;
  };
  const lot = lots.get(draft.what) ?? [];

  const audit = byHand => attempt(async () => {
    const text = delimited([header, ...byHand.rows.filter(([person]) => person)], ",");
    await start({...await upload(new File([text], "by-hand.csv")), moves: byHand.moves});
    state.byHand = byHand;
  });
  const move = event => {
    event.preventDefault();
    const moved = lot.slice(0, Number(draft.pieces) || lot.length), to = people[draft.to] ?? "";
    const text = `${lot.length > 1 ? `${moved.length} of ` : ""}${describe(draft.what)} to ${to || "nobody"}`;
    delete live.drafts.move;
    const kept = rows.filter(row => !moved.includes(row));
    audit({rows: [...kept, ...moved.map(([, good]) => [to, good, ...blank])], moves: [...moves, text]});
  };
  const amount = (row, column) => {
    const oninput = event => {
      state.byHand = {rows: rows.map(own => own === row ? own.with(column, event.target.value) : own), moves};
      changed();
    };
    const label = h("span", null, name(row[0]), column === 2 ? " receives" : "’s part of the cash");
    return field(label, h("input", {type: "text", value: row[column], oninput}));
  };

  const whats = [...lots.keys()].map(key => [key, describe(key)]).sort((a, b) => a[1].localeCompare(b[1]));
  const takers = people.map((person, at) => [String(at), person]).filter(([, person]) => person !== lot[0]?.[0]);
  const pick = (key, own) =>
    menu([["", "(choose)"], ...own], draft[key], drafting(key), {id: `move-${key}`, required: true});
  return h("div", null,
    h("form", {className: "row", onsubmit: move},
      field("Move", pick("what", whats)),
      lot.length > 1 && field("How many pieces", h("input", {
        type: "number", className: "number", min: 1, max: lot.length, placeholder: "all", value: draft.pieces,
        oninput: event => draft.pieces = event.target.value,
      })),
      field("to", pick("to", [...takers, ["nobody", "(nobody)"]])),
      h("button", {id: "move"}, "Move and audit")),
    blank.length > 0 && section("amounts", "The payments stay as they are, unless you change them", false,
      hint("Whoever pays has a minus sign. What all receive must add up to zero."),
      h("div", {className: "fields"},
        blank.flatMap((_, at) => rows.filter(([, good]) => !good).map(row => amount(row, at + 2)))),
      h("p", null, button("Audit with these amounts", () => audit({rows, moves})))));
}
