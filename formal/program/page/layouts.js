// Finds the certificate's people and goods in the reader's table. Names alone choose the layout, and values never do.
//
// A reading has `entries`, each with some `people`, an `item` and the `text` of their value, and `unused`, the cells
// that it makes nothing of. `omittedIsEmpty` says that a pair without an entry is an empty cell, and `shared` that
// no person is named.

// A function from a cell's text to what it names, whatever its spacing. Capitals count only where they tell names apart.
// Of two names that differ only in spacing, one cannot be found, and so is reported as missing.
function directory(entries) {
  const keyOf = (name) => name.normalize("NFC").replace(/\s+/g, " ").trim();
  const exact = new Map(entries.map(([name, thing]) => [keyOf(name), thing]));
  const lowerCase = new Map([...exact].map(([key, thing]) => [key.toLowerCase(), thing]));
  return (text) => exact.get(keyOf(text)) ?? lowerCase.get(keyOf(text).toLowerCase());
}

// If there is no reading, the error has a sentence for the reader.
function readTable(text, estate) {
  const findPeople = directory(estate.agents.map((name, i) => [name, [i]]));
  const findItem = directory([
    ...estate.items.map((item) => [item.name, item]),
    ...estate.goods.map((name, g) => [name, { kind: "single", name, goods: [g] }]),
  ]);
  const splits = DELIMITERS.map((delimiter) => cellsOf(text, delimiter)).filter(Boolean);
  const readings = splits.flatMap((cells) => {
    for (const cell of cells) Object.assign(cell, { people: findPeople(cell.text), item: findItem(cell.text) });
    return [grid(cells, "people", "item"), grid(cells, "item", "people"), bids(cells), priceList(cells, estate.people)];
  });
  const pairs = ({ entries }) => new Set(entries.map(({ people, item }) => `${people[0]} ${item.goods[0]}`)).size;
  const found = readings.filter((reading) => reading && reading.entries.length).map((reading) => [pairs(reading), reading]);
  if (found.length) return lowest(found, ([a], [b]) => b - a)[1];
  throw new Error("No values were found under the names of the certificate's people and goods. See that the names are " +
    "spelled alike, and that no quotation mark is left open.");
}

// The cells that name a `role`, in the row or column (`along`) that has most of them.
function namesAlong(cells, along, role) {
  const lines = [...groupBy(cells.filter((cell) => cell[role]), (cell) => cell[along]).values()];
  return lines.length ? lowest(lines, (a, b) => b.length - a.length) : [];
}

// Hands out the text at a row and column, and remembers which cells were asked for.
function sheetOf(cells) {
  const unused = new Map(cells.map((cell) => [`${cell.row} ${cell.column}`, cell]));
  return {
    take(row, column) {
      const text = unused.get(`${row} ${column}`)?.text ?? "";
      unused.delete(`${row} ${column}`);
      return text;
    },
    rest: () => [...unused.values()],
  };
}

// A heading for each row and each column. `down` is what the rows name, and `across` what the columns name.
function grid(cells, down, across) {
  const top = namesAlong(cells, "row", across);
  const side = namesAlong(cells.filter((cell) => cell.row > top[0]?.row), "column", down);
  if (!side.length) return null;
  const heads = top.filter((head) => head.column !== side[0].column);
  const sheet = sheetOf(cells);
  for (const { row, column } of [...heads, ...side, { row: top[0].row, column: side[0].column }]) sheet.take(row, column);
  const entries = side.flatMap((label) =>
    heads.map((head) => ({ [down]: label[down], [across]: head[across], text: sheet.take(label.row, head.column) })));
  return { entries, unused: sheet.rest() };
}

// One entry in each of these rows, whose value is in the first other column that has digits. The row above may hold headings.
function list(cells, rows, nameColumns) {
  const listed = new Set(rows.map(({ row }) => row));
  const values = cells.filter(({ row, column, text }) => listed.has(row) && !nameColumns.includes(column) && /\d/.test(text));
  if (!values.length) return null;
  const { column } = lowest(values, (a, b) => a.column - b.column);
  const sheet = sheetOf(cells);
  const above = rows[0].row - 1;
  const headed = !cells.some((cell) => cell.row === above && (cell.people || cell.item || /\d/.test(cell.text)));
  for (const row of headed ? [above, ...listed] : listed) for (const names of nameColumns) sheet.take(row, names);
  if (headed) sheet.take(above, column);
  const entries = rows.map(({ row, people, item }) => ({ people, item, text: sheet.take(row, column) }));
  return { entries, unused: sheet.rest() };
}

// A row for each person and good: agent,good,value.
function bids(cells) {
  const bidders = namesAlong(cells, "column", "people");
  const goods = namesAlong(cells.filter((cell) => cell.column !== bidders[0]?.column), "column", "item");
  const peopleIn = new Map(bidders.map(({ row, people }) => [row, people]));
  const rows = goods.filter(({ row }) => peopleIn.has(row)).map((cell) => ({ ...cell, people: peopleIn.get(cell.row) }));
  const reading = rows.length > 0 && list(cells, rows, [bidders[0].column, goods[0].column]);
  return reading && { ...reading, omittedIsEmpty: true };
}

// One price of each good for everyone: Item,Price.
function priceList(cells, everyone) {
  if (cells.some((cell) => cell.people)) return null;
  const rows = namesAlong(cells, "column", "item").map((cell) => ({ ...cell, people: everyone }));
  const reading = rows.length > 0 && list(cells, rows, [rows[0].column]);
  return reading && { ...reading, shared: true };
}
