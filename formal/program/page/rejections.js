// Why a certificate was rejected, with the person and the numbers. The checker names only a place and a rule. The rest is
// worked out from a second reading of the file, and can change nothing but the wording.

// From the checker's `shares, "Ann", proof: pigeonhole`: the keys on the way, the name among them, and the rule.
function readRejection(why) {
  const [, places, rule] = /^((?:"(?:[^"\\]|\\.)*"|[^":])*): (.*)$/s.exec(why);
  const steps = places.match(/"(?:[^"\\]|\\.)*"|[^", ][^",]*/g);
  const name = steps.find((step) => step.startsWith('"'));
  return { keys: steps.filter((step) => step !== name), name: name && JSON.parse(name), rule };
}

// The rejected certificate as if it were a report, so that its names and rules are told as those of an accepted one.
function claimedEstate({ instance: { agents, goods, values }, allocation, payments, rules, pieces }) {
  const [peopleOf, goodsOf] = [agents, goods].map((all) => {
    const positions = new Map(all.map((name, k) => [name, k]));
    return (names) => names.map((name) => positions.get(name));
  });
  const lists = (given) => agents.map((name) => goodsOf(given?.[name] ?? []));
  const byPosition = rules && {
    ...rules,
    forbidden: lists(rules.forbidden),
    promised: lists(rules.promised),
    clashes: rules.clashes.map(goodsOf),
    quotas: rules.quotas?.map((quota) => ({ ...quota, agents: peopleOf(quota.agents), goods: goodsOf(quota.goods) })),
    money: rules.money && { ...rules.money, cash: goodsOf(rules.money.cash) },
  };
  const paid = payments && agents.map((name) => payments[name]);
  return new Estate({ agents, goods, values, claims: [], bundles: lists(allocation), payments: paid, rules: byPosition }, pieces);
}

// What everything comes to for her, with the advances.
const wholeTo = (estate, i) => estate.everything(i).plus(Fraction.sum(estate.money.received).times(estate.sign));

// What each person has, and the bounds on her share.
function claimedStandings(estate, { shares }) {
  return estate.agents.map((name, i) => {
    if (estate.money) {
      const share = wholeTo(estate, i).times(estate.entitlement(i));
      return { name, worth: settledWorth(estate, i, i), strict: share, lax: share };
    }
    const bounds = estate.bounds(Fraction.of(shares[name].lower), Fraction.of(shares[name].upper));
    return { name, worth: estate.worthOf(i, estate.counted(i)), ...bounds };
  });
}

const rowOf = ({ instance }, name) => instance.values[instance.agents.indexOf(name)].map(Fraction.of);

function falseGuarantee(certificate) {
  const estate = claimedEstate(certificate);
  const { chores, money, words } = estate;
  const ratio = Fraction.of(certificate.claim.ratio ?? 0);
  const { name, worth, strict } = claimedStandings(estate, certificate)
    .find((one) => ratio.times(one.strict).compare(one.worth) === estate.sign);
  const share = say`a share of ${!money && (chores ? "as little as " : "up to ")}${amount(strict)}`;
  return say`It claims that everyone ${chores ? "has a cost of at most" : "has"} ${figure(`${ratio}`)}
    (${figure(estate.percentOfShare(ratio))}) of their ${!money && "maximin "}share.
    But the ${words.goods} of ${named(name)}${money && ", with the money,"}
    ${words.areWorth} ${amount(worth)} to them, ${strict.above(0)
      ? say`which is ${!chores && "only "}${figure(estate.percentOfShare(worth.over(strict)))} of` : "against"} ${share}.`;
}

function falseViolation(certificate) {
  const estate = claimedEstate(certificate);
  const { chores, money, words } = estate;
  const ratio = Fraction.of(certificate.claim.ratio);
  const { name, worth, lax } = claimedStandings(estate, certificate).find((one) => one.name === certificate.claim.agent);
  const share = money ? amount(lax) : say`only shown to be ${amount(lax)} or ${chores ? "less" : "more"}`;
  return say`It claims that ${named(name)} has ${chores ? "a cost above" : "less than"} ${figure(`${ratio}`)} of their
    ${!money && "maximin "}share. But their ${words.goods}${money && ", with the money,"}
    ${words.areWorth} ${amount(worth)} to them, and the share is ${share}.`;
}

// A split shows the lower bound on a share of goods, and the upper one for chores.
function falseSplit(certificate, { name, rule }) {
  const { lower, upper, partition, bundles } = certificate.shares[name];
  const { chores, weighted, sign, words } = claimedEstate(certificate);
  const claim = say`It claims that the maximin share of ${named(name)} is ${words.atLeast}
    ${amount(Fraction.of(chores ? upper : lower))}. But the split that should show this`;
  if (rule !== "lower bound") return say`${claim} is incomplete, or breaks a rule.`;
  if (weighted) return say`${claim} has a bundle that is too ${chores ? "dear" : "poor"} for its owner's entitlement.`;
  const row = rowOf(certificate, name);
  const split = bundles?.map(({ goods }) => goods.map((g) => g - 1))
    ?? certificate.instance.agents.map((_, j) => [...row.keys()].filter((g) => partition[g] === j + 1));
  const worst = lowest(split.map((goods) => Fraction.sum(goods.map((g) => row[g]))), (a, b) => sign * a.compare(b));
  return say`${claim} has a bundle ${chores ? "that costs" : "worth only"} ${amount(worst)} to them.`;
}

// A proof shows the other bound.
function falseProof(certificate, { name, rule }) {
  const { lower, upper, proof } = certificate.shares[name];
  const words = wordsFor(certificate.rules);
  const claim = say`It claims that the maximin share of ${named(name)} is ${words.atMost}
    ${amount(Fraction.of(certificate.rules?.chores ? lower : upper))}`;
  if (rule !== "pigeonhole" || certificate.rules) {
    return say`${claim}, but its proof of that does not hold. The share may be ${words.higher}.`;
  }
  const rest = Fraction.sum(rowOf(certificate, name).sort((a, b) => b.compare(a)).slice(proof.drop));
  const bundles = certificate.instance.agents.length - proof.drop;
  const goods = proof.drop > 0 ? `all goods but the best ${withCommas(proof.drop)}` : "the goods";
  return say`${claim}, because there is too little to go round. But ${goods} are worth ${amount(rest)} to them, which is
    ${amount(rest.over(bundles))} for each of ${count(bundles, "bundle")}. The share may be higher.`;
}

function crossedBounds({ shares }, { name }) {
  return say`It puts the maximin share of ${named(name)} between ${amount(Fraction.of(shares[name].lower))} and
    ${amount(Fraction.of(shares[name].upper))}, which cannot be.`;
}

function unequalPieces({ instance: { agents, goods, values }, pieces }) {
  const positions = new Map(goods.map((name, g) => [name, g]));
  for (const [whole, many] of Object.entries(pieces)) {
    const own = Array.from({ length: many }, (_, k) => positions.get(`${whole}#${k + 1}`));
    for (const [i, row] of values.entries()) {
      const groups = [...groupBy(own, (g) => `${Fraction.of(row[g])}`).values()].sort((a, b) => a.length - b.length);
      const [odd, usual] = [groups[0][0], groups.at(-1)[0]];
      if (odd === usual) continue;
      return say`The pieces of ${named(whole)} should be equal. But to ${named(agents[i])}, ${named(goods[odd])} is worth
        ${amount(Fraction.of(row[odd]))} and ${named(goods[usual])} is worth ${amount(Fraction.of(row[usual]))}.`;
    }
  }
}

function unknownGood({ instance, allocation }, { name }) {
  const known = new Set(instance.goods);
  return say`It gives ${named(allocation[name].find((good) => !known.has(good)))} to ${named(name)}, but lists no such good.`;
}

function repeatedName({ instance }, { keys }) {
  const [name] = [...timesEach(instance[keys.at(-1)])].find(([, times]) => times > 1);
  return say`It lists ${named(name)} twice.`;
}

function negativeValue(certificate, { name }) {
  const row = rowOf(certificate, name);
  const g = row.findIndex((value) => value.compare(0) < 0);
  return say`It says that ${named(certificate.instance.goods[g])} ${certificate.rules?.chores ? "costs" : "is worth"}
    ${amount(row[g])} to ${named(name)}, which is below zero.`;
}

function falseLimit({ limit, rules }) {
  const [side, ratio] = rules?.chores ? ["below", limit.ratio_at_least] : ["above", limit.ratio_at_most];
  return say`It claims that no allocation has a ratio ${side} ${figure(`${Fraction.of(ratio)}`)}, but its proof of
    that does not hold. A better allocation may exist.`;
}

const falseEF1 = (certificate) => `It claims that ${noEnvyWords(claimedEstate(certificate))}, but somebody ${
  certificate.rules?.chores ? "would" : "does"}.`;

const falseNoEnvy = (certificate) => say`It claims that nobody envies. But ${envySentence(claimedEstate(certificate))}`;

function inexactCopies({ instance, rules }) {
  const g = rules.copies.findIndex(([least, most]) => least !== most);
  return say`With chores or payments, everything must be given out in full. But it lets ${named(instance.goods[g])} go to
    ${between(rules.copies[g], "person", "people")}.`;
}

function unequalCash(certificate) {
  const estate = claimedEstate(certificate);
  for (const g of estate.money.cash) {
    const other = estate.people.find((i) => estate.value(i, g).compare(estate.value(0, g)));
    if (other === undefined) continue;
    return say`It treats ${estate.good(g)} as money, which is worth the same to all. But it is worth
      ${amount(estate.value(0, g))} to ${estate.person(0)} and ${amount(estate.value(other, g))} to ${estate.person(other)}.`;
  }
}

function negativeWhole(certificate) {
  const estate = claimedEstate(certificate);
  const i = estate.people.find((one) => wholeTo(estate, one).compare(0) < 0);
  return say`To ${estate.person(i)}, everything together ${estate.chores ? "costs" : "is worth"}
    ${amount(wholeTo(estate, i))}, which is below zero. A part of that is no share to measure against.`;
}

const brokenRules = (certificate) => firstBreaches(claimedEstate(certificate)).flatMap((sentence) => [sentence, " "]);

// The first pattern that fits "keys: rule" chooses the explanation. A fault of form has none here.
const EXPLANATIONS = [
  [/: duplicate key$/, () => "It states one thing twice, so two programs could read it differently."],
  [/: (missing key|unknown key|unknown kind|length|expected (an? (object|array|string|pair|integer)|null).*)$/, () => null],
  [/^claim: guarantee$/, falseGuarantee],
  [/^claim: violation$/, falseViolation],
  [/^shares: (interval|range)$/, crossedBounds],
  [/^shares, (partition|bundles)/, falseSplit],
  [/^shares, proof/, falseProof],
  [/: (disjoint bundles|the allocation breaks a rule|payments)$/, brokenRules],
  [/: no rule is broken$/, () => "It claims that the allocation breaks a rule, but the allocation obeys them all."],
  [/^proof/, () => "It claims that no allocation obeys the rules, but its proof of that does not hold. One may exist."],
  [/^limit/, falseLimit],
  [/: EF1$/, falseEF1],
  [/: no envy$/, falseNoEnvy],
  [/: exact copies$/, inexactCopies],
  [/: equal cash$/, unequalCash],
  [/: cash among chores$/, () => "It treats a chore as money."],
  [/: the whole$/, negativeWhole],
  [/: equal pieces$/, unequalPieces],
  [/^allocation: unknown name$/, unknownGood],
  [/: repeated name$/, repeatedName],
  [/: negative value$/, negativeValue],
];

const PARTS = new Map([
  ["instance", "the people, goods and values"], ["allocation", "who gets what"], ["shares", "the maximin shares"],
  ["rules", "the rules"], ["pieces", "the divided goods"], ["claim", "what it claims"], ["version", "its version"],
  ["payments", "the payments"],
]);

function whyRejected(why, certificate) {
  const rejection = readRejection(why);
  const { keys, name, rule } = rejection;
  const [, explain] = EXPLANATIONS.find(([pattern]) => pattern.test(`${keys.join(", ")}: ${rule}`)) ?? [];
  try {
    const sentence = explain?.(certificate, rejection);
    if (sentence) return sentence;
  } catch {
    // The file is too damaged to give its numbers.
  }
  return say`Something is missing, extra or of the wrong form${PARTS.has(keys[0]) && ` in the part about ${PARTS.get(keys[0])}`}${
    name !== undefined && say`, for ${named(name)}`}.`;
}
