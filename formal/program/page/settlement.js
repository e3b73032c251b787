// A settlement in money. Its certificate has one person hold the cash whole and pay it out. Readers see what each person
// receives or pays in the end, with the cash shared out.

// To the cent, and "about" if that is not exact.
function inCents(x) {
  const rounded = nearest(x, 100n);
  return [rounded.compare(x) !== 0 && "about ", figure(decimal(rounded).replace(/\.\d$/, "$&0"))];
}

const advanceOf = (estate, i) => Fraction.of(estate.money.received[i]);
const budgetOf = ({ money }, i) => (money.budgets[i] === null ? null : Fraction.of(money.budgets[i]));

const cashOf = (estate, i) => estate.worthOf(i, estate.bundles[i].filter((g) => estate.cash.has(g)));

// Her payment and the cash that she holds. It is below zero if she pays.
const moneyOf = (estate, i) => cashOf(estate, i).plus(estate.payments[i]);

// What j's goods, payment and advance are worth to i. For chores it is their cost, which money lowers.
function settledWorth(estate, i, j) {
  return estate.worthOf(i, estate.bundles[j]).plus(advanceOf(estate, j).plus(estate.payments[j]).times(estate.sign));
}

// "pays 500", to follow her name.
function paysOrReceives(x) {
  const sign = x.compare(0);
  return sign ? say`${sign > 0 ? "receives" : "pays"} ${inCents(x.times(sign))}` : "neither pays nor receives";
}

function paymentsSentence(estate) {
  const each = listing(estate.people, (i) => say`${estate.person(i)} ${paysOrReceives(moneyOf(estate, i))}`);
  const { cash } = estate.money;
  return say`In money${cash.length > 0 && say`, with ${estate.goodsList(cash)} shared out`}: ${each}.`;
}

// Where the money comes from, above the cards.
function moneyNote(estate) {
  const { cash } = estate.money;
  const total = Fraction.sum(estate.people.map((i) => cashOf(estate, i)));
  const rounded = estate.people.some((i) => nearest(moneyOf(estate, i), 100n).compare(moneyOf(estate, i)));
  return element("p#cash",
    cash.length > 0 && say`The money that each person receives or pays includes their part of ${estate.goodsList(cash)}:
      ${total.compare(0) < 0 ? say`a bill of ${inCents(total.times(-1))}` : inCents(total)} in all. `,
    rounded && 'An amount with "about" is rounded to the cent, so whoever pays out may be a cent apart from it.');
}

// Her sum, set out so that she can check it by hand.
function settlementFacts(estate, i) {
  const { words, chores } = estate;
  const own = estate.worthOf(i, estate.bundles[i].filter((g) => !estate.cash.has(g)));
  const [money, advance] = [moneyOf(estate, i), advanceOf(estate, i)];
  const { worth, upper: share } = estate.standings[i] ?? {};
  const whole = share?.over(estate.entitlement(i));
  return [
    [`${capital(words.worth)} to them`, inCents(own)],
    ["Money", paysOrReceives(money)],
    advance.compare(0) && ["Advance, already had", inCents(advance)],
    worth && [chores ? "Their cost in the end" : "They have in all", inCents(worth)],
    worth && ["Their share", say`${inCents(share)}, which is ${figure(`${estate.entitlement(i)}`)} of ${inCents(whole)}`],
    worth && share.above(0) && [`Of their share they ${words.have}`, figure(estate.percentOfShare(worth.over(share)))],
  ];
}

// Each person who envies, with the one whom she envies most. Envy compares value per entitlement.
function envious(estate) {
  return estate.people.flatMap((i) => {
    const seen = estate.people.map((j) => settledWorth(estate, i, j).over(estate.entitlement(j)).times(estate.sign));
    const best = lowest(estate.people, (j, k) => seen[k].compare(seen[j]));
    return seen[best].above(seen[i]) ? [[i, best]] : [];
  });
}

function envySentence(estate) {
  const pairs = envious(estate);
  const envy = ([i, j]) => say`${estate.person(i)} would rather have the ${estate.words.goods} and money of
    ${estate.person(j)}${estate.forEntitlements}. `;
  const more = pairs.length - MOST_NAMED;
  return pairs.length > 0 &&
    [pairs.slice(0, MOST_NAMED).map(envy), more > 0 && `${count(more, "more person envies", "more people envy")} someone.`];
}

function* paymentBreaches(estate) {
  const surplus = Fraction.sum(estate.payments);
  const sign = surplus.compare(0);
  if (sign) {
    yield say`The payments do not add up: ${amount(surplus.times(sign))} ${sign > 0 ? "more" : "less"} is received than is paid.`;
  }
  for (const i of estate.people) {
    const [paid, budget] = [moneyOf(estate, i).times(-1), budgetOf(estate, i)];
    if (budget && paid.above(budget)) yield say`${estate.person(i)} pays ${amount(paid)}, and has a budget of ${amount(budget)}.`;
  }
}
