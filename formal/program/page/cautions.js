// What a true claim does not say. Without payments, these are the cautions of certify/report/cautions.py, but for
// "promised-goods", and "far-apart", which is the headline of certify/report/money_cautions.py.

// A list of [kind, sentence].
function cautionsFor(estate) {
  const [zero, dominant] = [zeroShares(estate), !estate.allCount && dominantGoods(estate)];
  return [
    ["far-apart", farApart(estate)],
    ["zero-shares", zero],
    ["dominant-good", dominant],
    ["excessive-ratio", excessiveRatio(estate)],
    ["lopsided", !zero && !dominant && lopsidedShares(estate)],
    ["promised-goods", !estate.allCount && promisedGoods(estate)],
    ["points", estate.money && points(estate)],
    ["envy", estate.money && estate.standings.length > 0 && !estate.claimsOfKind.has("envy_free") && envySentence(estate)],
    ["doubtful-input", alikePeople(estate)],
    ["doubtful-input", alikeGoods(estate)],
  ].filter(([, sentence]) => sentence);
}

// The first of the things that `compare` puts lowest.
const lowest = (things, compare) => things.reduce((least, next) => (compare(next, least) < 0 ? next : least));

function zeroShares(estate) {
  const { people, standings, rules } = estate;
  const zero = [...standings.keys()].filter((i) => !standings[i].upper.above(0));
  if (!zero.length || (estate.money && zero.length === people.length && estate.claimsOfKind.has("envy_free"))) return null;
  if (estate.money) {
    return say`Everything together comes to zero for ${estate.peopleList(zero)}, so their share is zero, and a ratio says only that
      they lose nothing.`;
  }
  if (estate.chores) {
    return say`Every chore costs 0 to ${estate.peopleList(zero)}, so their share is zero, and they may be given any
      number of chores.`;
  }
  const what = zero.length === people.length
    ? "Every maximin share is zero, so even an allocation that gives nobody anything would meet them."
    : say`The maximin share is zero for ${estate.peopleList(zero)}, so a guarantee says nothing about what they get.`;
  return say`${what} A share is zero when the goods that someone values${rules && " and may have"} are too few to put one
    in each of ${count(people.length, "bundle")}. Look instead at who gets what.`;
}

// Whether this is a violation of something better than a full share.
const isExcessive = ({ verdict, sign }) => verdict.kind === "violation" && verdict.numbers[0].compare(1) === sign;

function excessiveRatio(estate) {
  if (!isExcessive(estate)) return null;
  const { chores, sign, words } = estate;
  const owed = estate.standings.filter(({ upper }) => upper.above(0));
  const ratios = owed.every(({ strict }) => strict.above(0)) ? owed.map(({ worth, strict }) => worth.over(strict)) : [];
  const beyond = chores ? "less than anyone can insist on" : "more than anyone is owed";
  return say`A ratio of ${figure(`${estate.verdict.numbers[0]}`)} is ${beyond}: 1 is a full share.${ratios.length > 0 && say`
    Everyone here ${words.has} ${words.atLeast}
    ${figure(estate.percentOfShare(lowest(ratios, (a, b) => sign * a.compare(b))))} of their share.`}`;
}

// Her entitlement, exact where that is short.
function fairPart(estate, i) {
  const part = estate.entitlement(i).reduced();
  return figure(1000n % part.q === 0n || (part.q > 100n && part.above("1/1000")) ? percent(part) : `${part}`);
}

const LOPSIDED = Fraction.of("1/5");

// A weighted share, or a share of chores, misses a fair part by more than LOPSIDED of it, and so does her bundle.
function lopsidedShares(estate) {
  const { rules, chores, sign, words, goods } = estate;
  if (estate.money || !(chores || estate.weighted)) return null;
  const limited = () => estate.quotas.length || rules.loads.some(([, most]) => most < goods.length);
  if (!chores && (limited() || rules.copies.some(([, most]) => most > 1))) return null;
  const unpromised = [...goods.keys()].filter((g) => !estate.promises.has(g));
  const misses = estate.standings.flatMap(({ worth, strict }, i) => {
    if (!worth.above(0)) return [];
    const whole = chores ? estate.everything(i) : estate.worthOf(i, unpromised);
    const fair = whole.times(estate.entitlement(i));
    const far = (one) => one.over(fair).plus(-1).times(-sign).above(LOPSIDED);
    return far(worth) && far(strict) ? [{ i, has: worth.over(whole), overFair: worth.over(fair) }] : [];
  });
  if (!misses.length) return null;
  const { i, has } = lowest(misses, (a, b) => sign * a.overFair.compare(b.overFair));
  const done = [...goods.keys()].filter((g) => rules.copies[g][1]);
  const dearest = lowest(done, (g, h) => estate.value(i, h).compare(estate.value(i, g)));
  const why = chores
    ? say`Their share allows for that, as chores such as ${estate.good(dearest)} are too large to spread evenly.`
    : "A few large goods cannot follow the entitlements closely.";
  return say`Even a full share is lopsided for ${estate.peopleList(misses.map((one) => one.i))}. By their own ${words.values},
    ${estate.person(i)} ${words.has} ${figure(percent(has))} of everything, where a fair part is ${fairPart(estate, i)}.
    ${why} Payments in money can even that out.`;
}

// Someone values one good above her entitlement's part of everything, and has less than that part.
function dominantGoods(estate) {
  const affected = estate.standings.flatMap(({ worth, upper }, i) => {
    const whole = estate.everything(i);
    const fair = whole.times(estate.entitlement(i));
    if (!upper.above(0) || !fair.above(worth)) return [];
    const heavy = estate.onOffer(i).map(([g]) => g).filter((g) => estate.value(i, g).above(fair));
    heavy.sort((g, h) => estate.value(i, h).compare(estate.value(i, g)));
    return heavy.length ? [{ i, heavy, has: worth.over(whole), weight: estate.value(i, heavy[0]).over(whole) }] : [];
  });
  if (!affected.length) return null;
  const poorest = lowest(affected, (a, b) =>
    a.has.over(estate.entitlement(a.i)).compare(b.has.over(estate.entitlement(b.i))) || a.weight.compare(b.weight));
  const goods = [poorest, ...affected].flatMap(({ heavy }) => heavy);
  const one = estate.parts(goods).length === 1;
  return say`${estate.goodsList(goods)} ${one ? "outweighs" : "each outweigh"} a fair part, which is
    ${estate.weighted ? fairPart(estate, poorest.i) : `1/${estate.people.length}`} of everything: to
    ${estate.person(poorest.i)}, ${one ? "it" : estate.part([goods[0]])} is worth ${figure(percent(poorest.weight))}, and their
    own goods ${figure(percent(poorest.has))}. For ${estate.peopleList(affected.map(({ i }) => i))} the maximin share assumes
    going without such a good, so even a full share can be far less than its holder gets. If it can be sold or shared, ask for
    a new division in which it is divisible.`;
}

const FAR = Fraction.of("10/13");

// One good or a promise leaves someone with less than FAR of her entitlement's part of everything. Such parts compare only if
// each good has one owner, and anyone may have any number.
function farApart(estate) {
  const { rules, people, goods, bundles } = estate;
  const limited = rules?.copies.some(([, most]) => most > 1) || rules?.loads.some(([, most]) => most < goods.length);
  if (!["guarantee", "zero"].includes(estate.verdict.kind) || estate.allCount || estate.quotas.length || limited) return null;
  const wholes = people.map((i) => estate.worthOf(i, [...goods.keys()]));
  if (!wholes.every((whole) => whole.above(0))) return null;
  const parts = people.map((i) => estate.worthOf(i, bundles[i]).over(wholes[i]));
  const overFair = people.map((i) => parts[i].over(estate.entitlement(i)));
  const poorest = lowest(people, (i, j) => overFair[i].compare(overFair[j]));
  if (!FAR.above(overFair[poorest])) return null;
  const whole = wholes[poorest];
  const unpromised = whole.plus(estate.worthOf(poorest, [...estate.promises.keys()]).times(-1));
  const byPromises = !FAR.times(unpromised).above(overFair[poorest].times(whole));
  for (const i of people.filter((j) => overFair[j].above(1)).sort((j, k) => overFair[k].compare(overFair[j]))) {
    const given = byPromises ? (rules?.promised[i] ?? []).filter((g) => estate.value(poorest, g).above(0)) : [];
    const cause = given.length ? given : bundles[i].filter((g) => estate.value(poorest, g).above(whole.times(estate.entitlement(i))));
    if (!cause.length) continue;
    return say`With ${estate.goodsList(cause)}, ${estate.person(i)} has ${figure(percent(parts[i]))} of everything, and
      ${estate.person(poorest)} has ${figure(percent(parts[poorest]))}. Ask for a settlement in money, in which whoever keeps more
      pays the others.`;
  }
}

function promisedGoods(estate) {
  const favoured = estate.standings.flatMap(({ worth }, i) => {
    const promised = estate.worthOf(i, estate.rules?.promised[i] ?? []);
    if (!promised.above(0)) return [];
    const whole = estate.everything(i).plus(estate.worthOf(i, estate.rules.promised.flat()));
    return [{ i, promised, has: worth.plus(promised).over(whole) }];
  });
  if (!favoured.length) return null;
  const { i, promised, has } = lowest(favoured, (a, b) => b.has.compare(a.has));
  const others = favoured.map((one) => one.i).filter((j) => j !== i);
  return say`Promised goods are left out of every share, so the proof does not say that they are fair. ${estate.person(i)} is
    promised ${estate.goodsList(estate.rules.promised[i])}, worth ${amount(promised)} to them, and so has
    ${figure(percent(has))} of everything by their own values.${others.length > 0 && say` Goods are also promised to
    ${estate.peopleList(others)}.`}`;
}

function points(estate) {
  const totals = estate.people.map((i) => estate.worthOf(i, [...estate.goods.keys()]));
  return totals.every((total) => total.compare(99) >= 0 && total.compare(101) <= 0) &&
    `Everyone's ${estate.words.values} add up to 100, so they look like points. Then these payments are in points too.`;
}

function alikePeople(estate) {
  const alike = estate.people.filter((i) => estate.alikePeople.has(estate.agents[i]));
  return alike.length && say`Names that look alike count as different people: ${estate.peopleList(alike, 2 * MOST_NAMED)}.`;
}

function alikeGoods(estate) {
  const alike = estate.items.filter((item) => estate.alikeItems.has(item.name)).flatMap((item) => item.goods);
  return alike.length && say`Names that look alike count as different goods: ${estate.goodsList(alike, 2 * MOST_NAMED)}.`;
}
