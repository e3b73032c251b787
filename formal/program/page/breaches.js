// A sentence for each rule that an allocation or its payments break.

const MOST_BREACHES = 20;

function firstBreaches(estate) {
  const found = [];
  for (const sentence of breaches(estate)) {
    if (found.length === MOST_BREACHES) return [...found, "More rules are broken."];
    found.push(sentence);
  }
  return found;
}

// "exactly 3 goods", "at most 1 person".
function between([least, most], one, several) {
  return `${least === most ? "exactly" : least ? `between ${withCommas(least)} and` : "at most"} ${count(most, one, several)}`;
}

// Without rules, a good still goes to one person at most.
function* breaches(estate) {
  const { rules, words } = estate;
  const outside = (many, [least, most]) => many < least || many > most;
  for (const [i, bundle] of estate.bundles.entries()) {
    const held = timesEach(bundle);
    for (const [g, times] of held) if (times > 1) yield say`${estate.person(i)} has ${estate.good(g)} ${times} times.`;
    if (!rules) continue;
    if (outside(held.size, rules.loads[i])) {
      yield say`${estate.person(i)} has ${count(held.size, words.good)}, and must get ${between(rules.loads[i], words.good)}.`;
    }
    for (const part of estate.parts(rules.forbidden[i].filter((g) => held.has(g)))) {
      yield say`${estate.person(i)} has ${estate.part(part)}, which is forbidden to them.`;
    }
    for (const part of estate.parts(rules.promised[i].filter((g) => !held.has(g)))) {
      yield say`${estate.person(i)} lacks ${estate.part(part)}, which is promised to them.`;
    }
    for (const [g, h] of [...held.keys()].flatMap((g) => estate.rivals.get(g) ?? [])) {
      if (g < h && held.has(h)) yield say`${estate.person(i)} has both ${estate.good(g)} and ${estate.good(h)}, which clash.`;
    }
  }
  for (const g of estate.goods.keys()) {
    const [given, allowed] = [estate.holders.get(g) ?? 0, rules?.copies[g] ?? [0, 1]];
    if (outside(given, allowed)) {
      yield say`${estate.good(g)} is given out ${count(given, "time")}, and must go to ${between(allowed, "person", "people")}.`;
    }
  }
  yield* quotaBreaches(estate);
  if (estate.money) yield* paymentBreaches(estate);
}
