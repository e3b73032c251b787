// What a true claim does not say. Without payments, these are the cautions of certify/report/cautions.py, and the
// objections of certify/report/objections.py.

// A list of [kind, sentence].
function cautionsFor(estate) {
  const [zero, dominant] = [zeroShares(estate), !estate.allCount && dominantGoods(estate)];
  return [
    ["zero-shares", zero],
    ["dominant-good", dominant],
    ["lopsided", !zero && !dominant && lopsidedShares(estate)],
    ["promised-goods", !estate.allCount && promisedGoods(estate)],
    ["excessive-ratio", excessiveRatio(estate)],
    ["points", estate.money && points(estate)],
    ["envy", estate.money && estate.standings.length > 0 && !estate.claimsOfKind.has("envy_free") && envySentence(estate)],
    ["doubtful-input", alikePeople(estate)],
    ["doubtful-input", alikeGoods(estate)],
  ].filter(([, sentence]) => sentence);
}

// Whether a load or a quota may keep someone from her part of everything.
const isLimited = ({ quotas, rules, goods }) => quotas.length > 0 || Boolean(rules?.loads.some(([, most]) => most < goods.length));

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

// Her entitlement in per cent, unless a fraction is simpler, or the part is tiny.
function fairPart(estate, i) {
  const part = estate.entitlement(i).reduced();
  const simpler = [3n, 6n, 7n, 9n, 12n].includes(part.q) || part.compare("1/1000") < 0 || part.above("999/1000");
  return figure(simpler ? `${part}` : percent(nearest(part, 1000n)));
}

const LOPSIDED = Fraction.of("1/5");

// A weighted share, or a share of chores, misses a fair part by more than LOPSIDED of it, and so does her bundle.
function lopsidedShares(estate) {
  const { rules, chores, sign, words, goods } = estate;
  if (estate.money || !(chores || estate.weighted)) return null;
  if (!chores && (isLimited(estate) || rules.copies.some(([, most]) => most > 1))) return null;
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
    ${estate.person(i)} ${words.has} ${figure(percent(has, { up: chores }))} of everything, where a fair part is ${fairPart(estate, i)}.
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

// If a true guarantee is unfit to use: the heading that says so, and advice.
function objectionTo(estate) {
  if (!["guarantee", "zero"].includes(estate.verdict.kind) || estate.money) return null;
  const why = estate.chores ? overburdened(estate) : farBehind(estate);
  if (why) {
    return [say`This is not a result to accept: ${why}`, estate.chores
      ? "Split large chores into smaller ones, take turns, or pay whoever does more."
      : "Ask for a settlement in money, in which whoever keeps more pays the others."];
  }
  return estate.verdict.kind === "zero" && [`This result comes with no guarantee: ${
    estate.chores ? "no chore costs anything" : "too few goods are wanted to go round"}, so every share is zero`,
  "It may still be a good one. Judge it by who gets what."];
}

const FAR = Fraction.of("10/13");

// Someone has less than FAR of a fair part, because of a promise, a good that outweighs a fair part, or her entitlement.
function farBehind(estate) {
  const { rules, goods, bundles } = estate;
  const wholes = estate.people.map((i) => estate.worthOf(i, [...goods.keys()]));
  const people = estate.people.filter((i) => wholes[i].above(0));
  if (!people.length || rules?.copies.some(([, most]) => most > 1)) return null;
  const part = (i) => estate.worthOf(i, bundles[i]).over(wholes[i]);
  const overFair = new Map(people.map((i) => [i, part(i).over(estate.entitlement(i))]));
  const byPart = (i, j) => overFair.get(i).compare(overFair.get(j));
  const poorest = lowest(people, byPart);
  if (!FAR.above(overFair.get(poorest))) return null;
  const [whole, value] = [wholes[poorest], (g) => estate.value(poorest, g)];
  const has = say`${estate.person(poorest)} has ${figure(percent(part(poorest)))}`;
  const entitled = estate.weighted && say`, but is entitled to ${fairPart(estate, poorest)}`;
  const unpromised = whole.plus(estate.worthOf(poorest, [...estate.promises.keys()]).times(-1));
  const byPromises = !FAR.times(unpromised).above(overFair.get(poorest).times(whole));
  const least = whole.times(isLimited(estate) ? "1/2" : 0);
  for (const i of people.filter((j) => overFair.get(j).above(1)).sort((j, k) => byPart(k, j))) {
    const own = [...bundles[i]].sort((g, h) => value(h).compare(value(g)));
    const given = own.filter((g) => byPromises && estate.promises.has(g) && value(g).above(0));
    const heavy = (g) => value(g).above(whole.times(estate.entitlement(i))) && value(g).above(least);
    const cause = estate.worthOf(poorest, given).above(least) ? given : own.filter(heavy);
    if (!cause.length) continue;
    return say`with ${estate.goodsList(cause, 2)}, ${estate.person(i)} has ${figure(percent(part(i)))} of everything,
      and ${has}${entitled}`;
  }
  return entitled && !isLimited(estate) && say`${has} of everything${entitled}`;
}

// Someone leaves the others less than half of their part, or bears more than twice her own where chores can be spread.
function overburdened(estate) {
  const { people, bundles, rules } = estate;
  const copies = rules.copies.reduce((sum, [, most]) => sum + Number(most), 0);
  const spreadable = copies >= people.length && !isLimited(estate);
  const burdens = people.flatMap((i) => {
    const [whole, fair] = [estate.everything(i), estate.entitlement(i)];
    const part = whole.above(0) ? estate.worthOf(i, bundles[i]).over(whole) : Fraction.of(`${bundles[i].length}/${copies || 1}`);
    const tooMuch = part.times(2).above(fair.plus(1)) || (spreadable && part.above(fair.times(2)));
    return tooMuch ? [{ i, part, overFair: part.over(fair) }] : [];
  });
  if (!burdens.length) return null;
  const { i, part } = lowest(burdens, (a, b) => b.overFair.compare(a.overFair));
  if (bundles[i].length === copies) return say`${estate.person(i)} does all the chores`;
  return say`${estate.person(i)} bears ${figure(percent(part, { up: true }))} of all the work, where a fair part is
    ${fairPart(estate, i)}`;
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
