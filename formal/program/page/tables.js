// The values and the rules, for everyone or for the person who is `chosen`.

const MOST_COLUMNS = 40;

function valuesTable(estate, chosen) {
  const { words } = estate;
  const people = chosen === null ? estate.people.slice(0, MOST_COLUMNS) : [chosen];
  const kept = (i) => [...new Set(estate.bundles[i])].filter((g) => !estate.cash.has(g));
  const held = people.map((i) => timesEach(kept(i).map((g) => estate.itemOf[g])));
  const cell = (item, k) => {
    const many = held[k].get(item);
    const part = many && item.kind !== "single" && element("small", `${words.gets} ${howMuch(item, many)}`);
    return element(many ? "td.value.held" : "td.value", amount(estate.itemValue(people[k], item)), part);
  };
  const note = ({ kind, goods }) =>
    (kind !== "single" ? element("small", kind === "cut" ? "divided" : `each of ${withCommas(goods.length)}`)
      : estate.cash.has(goods[0]) && element("small", "shared out as money"));
  return [
    element("h2", chosen === null ? `The ${words.values}` : say`The ${words.values} of ${estate.person(chosen)}`),
    element("p", `${count(estate.items.length, words.good)}.`, estate.chores && " A higher number is a greater burden.",
      estate.holders.size > 0 && ` What a person ${words.gets} is shaded.`,
      chosen === null && people.length < estate.people.length &&
        ` Only ${people.length} of ${withCommas(estate.people.length)} people are shown: pick a person above to see theirs.`),
    table("values", [capital(words.good), ...people.map((i) => estate.person(i))], estate.items,
      (item) => [[estate.item(item), note(item)], ...people.map((_, k) => cell(item, k))]),
  ];
}

// Only the rules that bind are shown.
function rulesTables(estate, chosen) {
  const { rules, goods, money, words } = estate;
  if (!rules) return [];
  const limited = (i) => rules.loads[i][0] > 0 || rules.loads[i][1] < goods.length;
  const people = chosen === null ? estate.people : [chosen];
  const budget = (i) => money && budgetOf(estate, i);
  const columns = [
    ["Entitlement", () => estate.weighted, (i) => entitlementOf(estate, i)],
    ["Advance", (i) => money && advanceOf(estate, i).compare(0), (i) => amount(advanceOf(estate, i))],
    ["Can pay at most", budget, (i) => (budget(i) ? amount(budget(i)) : "any amount")],
    ["Promised", (i) => rules.promised[i].length, (i) => partsInFull(estate, rules.promised[i])],
    ["Forbidden", (i) => rules.forbidden[i].length, (i) => partsInFull(estate, rules.forbidden[i])],
    ["Must get", limited, (i) => (limited(i) ? between(rules.loads[i], words.good) : "any number")],
  ].filter(([, binds]) => people.some(binds));
  const ranges = groupBy(goods.keys(), (g) => between(rules.copies[g], "person", "people"));
  return [
    element("h2", "The rules"),
    columns.length > 0 && table("personal-rules", ["Person", ...columns.map(([head]) => head)], people,
      (i) => [estate.person(i), ...columns.map(([, , cell]) => cell(i))]),
    ranges.size === 1
      ? element("p", `Each ${words.good} goes to ${[...ranges.keys()][0]}.`)
      : table("copies", ["Goes to", capital(words.goods)], [...ranges], ([range, some]) => [range, partsInFull(estate, some)]),
    rules.clashes.length > 0 && table("clashes", ["Nobody gets both", "and"], clashRows(estate), (pair) => pair()),
    quotaCards(estate, chosen),
  ];
}

// Two items whose goods all clash take one row. Each row is a function that makes its cells.
function clashRows(estate) {
  const itemsKey = (pair) => pair.map((g) => estate.itemOf[g].goods[0]).join();
  return [...groupBy(estate.rules.clashes, itemsKey).values()].flatMap((pairs) => {
    const [one, other] = pairs[0].map((g) => estate.itemOf[g]);
    const complete = new Set(pairs.map(String)).size === one.goods.length * other.goods.length;
    const anyOf = (item) => [item.kind !== "single" && "any of ", estate.item(item)];
    return complete ? [() => [one, other].map(anyOf)] : pairs.map((pair) => () => pair.map((g) => estate.good(g)));
  });
}
