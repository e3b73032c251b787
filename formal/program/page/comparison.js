// Compares the reader's table with the values that the checker accepted. They are "the same" only if each of those values
// was found in her file, each cell of her file was accounted for, and the certificate has no terms that change what they mean.

const FINDINGS_AT_ONCE = 20;

// `mark` is the decimal mark, if the reader has chosen one. `chooseMark` is called with her choice.
function comparisonPanel(estate, { name, text, error }, mark, chooseMark) {
  const source = named(name);
  try {
    if (error) throw error;
    const reading = readTable(text, estate);
    const marks = mark ? [mark] : likeliestMarks(reading.entries);
    const doubtful = reading.entries.find((entry) => new Set(marks.map((one) => `${numberIn(entry.text, one)}`)).size > 1);
    if (!doubtful) return findingsPanel(estate, source, reading, marks[0]);
    const meaning = (one) => decimal(numberIn(doubtful.text, one)).replaceAll(",", "");
    return panel("comparison", "open", "Not compared yet: your numbers can be read in two ways",
      element("p", say`What does ${named(doubtful.text)} mean in ${source}?`),
      element("p", marks.map((one) => button(meaning(one), () => chooseMark(one)))));
  } catch (fault) {
    return panel("comparison", "open", "Your table was not compared",
      element("p", say`${source} could not be read. ${fault.message}`));
  }
}

// The decimal marks under which most cells are numbers. If the two read different cells, the point is taken.
function likeliestMarks(entries) {
  const [point, comma] = [".", ","].map((mark) => entries.filter(({ text }) => !numberIn(text, mark)));
  if (point.length === comma.length && point.every((entry, k) => entry === comma[k])) return [".", ","];
  return comma.length < point.length ? [","] : ["."];
}

function findingsPanel(estate, source, reading, mark) {
  const { differences, doubts } = compareValues(estate, reading, mark);
  doubts.unshift(...termsNotCompared(estate));
  const findings = [...differences, ...doubts];
  const [tone, heading] = differences.length
    ? ["bad", `Your table and the certificate differ in ${count(differences.length, "place")}`]
    : doubts.length ? ["caution", "Your table was compared only in part"] : ["good", "Your table has the same values"];
  const summary = differences.length
    ? say`The proof is not about the values in ${source}. Ask whoever sent the certificate why.`
    : doubts.length
      ? say`What could be compared in ${source} agrees. Check the rest yourself, since the proof is only about the people,
          ${estate.words.goods} and terms that the certificate has.`
      : say`Every value in ${source} is in the certificate, which has no others.`;
  const list = element("ul");
  const status = inBatches(list, findings, (finding) => element("li", finding()), FINDINGS_AT_ONCE, "findings");
  return panel("comparison", tone, heading, element("p", summary), list, status,
    estate.rules && element("p", "The certificate also has rules, which were not compared. Read them below."));
}

// Entitlements, chores, quotas and money change what a table means, and only `certify check --against` reads them from one.
function termsNotCompared(estate) {
  const { weighted, chores, quotas, money } = estate;
  const advanced = money && estate.people.filter((i) => advanceOf(estate, i).compare(0));
  const limited = money && estate.people.filter((i) => budgetOf(estate, i));
  const amounts = (people, of) =>
    (people.length ? listing(people, (i) => say`${amount(of(estate, i))} for ${estate.person(i)}`) : "none");
  return [
    chores && (() => "The certificate takes your numbers for the costs of chores, so less is better. See that you meant that."),
    weighted && (() => say`The entitlements were not compared. The certificate has ${entitlementsList(estate)}.`),
    quotas.length > 0 && (() => say`The quotas were not compared.
      The certificate has ${listing(quotas, ({ name }) => named(name))}.`),
    money && (() => say`The certificate takes your numbers for money, and settles by payments. Its terms were not compared.
      Advances: ${amounts(advanced, advanceOf)}. Budgets: ${amounts(limited, budgetOf)}. Shared out as money:
      ${estate.goodsList(money.cash)}.`),
  ].filter(Boolean);
}

// What an empty cell means for each person: 0, or the cost of the dearest chore that she has in the table.
function emptyValues(estate, entries, mark) {
  const empty = estate.people.map(() => Fraction.of(0));
  for (const { people, text } of estate.chores ? entries : []) {
    const cost = numberIn(text, mark);
    for (const i of people) if (cost?.above(empty[i])) empty[i] = cost;
  }
  return empty;
}

// Each difference, and each thing that could not be compared, as a function that makes its sentence.
function compareValues(estate, { entries, unused, omittedIsEmpty, shared }, mark) {
  const differences = [];
  const doubts = [];
  const seen = estate.people.map(() => new Set());
  const empty = emptyValues(estate, entries, mark);
  const barred = estate.people.map((i) => new Set(estate.chores ? estate.rules.forbidden[i] : []));
  for (const { people, item, text } of entries) {
    const stated = numberIn(text, mark);
    for (const i of people) {
      const hers = text === "" ? empty[i] : stated;
      const its = estate.itemValue(i, item);
      const place = () => say`${estate.item(item)}, for ${estate.person(i)}`;
      if (!hers) doubts.push(() => say`${place()}: ${named(text)} was not read as a number. The certificate has ${amount(its)}.`);
      else if (hers.compare(its) && barred[i].has(item.goods[0]) && !its.compare(empty[i])) {
        doubts.push(() => say`${place()}: you have ${amount(hers)}. The certificate forbids it to them, and so has the cost of their
          dearest chore, ${amount(its)}.`);
      } else if (hers.compare(its)) {
        differences.push(() => say`${place()}: you have ${amount(hers)}, and the certificate has ${amount(its)}.`);
      } else if (item.goods.some((g) => seen[i].has(g))) {
        differences.push(() => say`${place()}: you list it twice, and the certificate once.`);
      }
      for (const g of item.goods) seen[i].add(g);
    }
  }

  const present = estate.people.filter((i) => seen[i].size);
  for (const i of estate.people) {
    if (seen[i].size) continue;
    differences.push(() => say`The certificate has the person ${estate.person(i)}, who was not found in your table.`);
  }
  const absent = new Set([...estate.goods.keys()].filter((g) => !present.some((i) => seen[i].has(g))));
  for (const part of estate.parts(absent)) {
    differences.push(() => say`The certificate has ${estate.part(part)}, which was not found in your table.`);
  }
  for (const i of present) {
    const omitted = [...estate.goods.keys()].filter((g) => !seen[i].has(g) && !absent.has(g));
    for (const part of estate.parts(omitted.filter((g) => !omittedIsEmpty || estate.value(i, g).compare(empty[i])))) {
      differences.push(() => say`${estate.part(part)}, for ${estate.person(i)}: you have no value, and the certificate has
        ${amount(estate.worthOf(i, part))}.`);
    }
  }

  for (const item of new Set(entries.map((entry) => entry.item).filter(({ kind }) => kind === "copies"))) {
    doubts.push(() => say`The certificate has ${estate.part(item.goods)}, each at the full value. That number was not compared.`);
  }
  if (shared) doubts.push(() => say`Your table names no people. The certificate has ${estate.peopleList(estate.people)}.`);
  return { differences, doubts: [...doubts, ...unusedLines(unused)] };
}

// The unused cells, told by whole rows or by whole columns, whichever covers more of them.
function unusedLines(cells) {
  const inRow = timesEach(cells.map(({ row }) => row));
  const inColumn = timesEach(cells.map(({ column }) => column));
  const lineOf = ({ row, column }) => (inRow.get(row) >= inColumn.get(column) ? `Row ${row + 1}` : `Column ${column + 1}`);
  return [...groupBy(cells, lineOf)].map(([line, own]) => () =>
    say`${line} has more, which was not compared: ${listing(own, ({ text }) => named(text))}.`);
}
