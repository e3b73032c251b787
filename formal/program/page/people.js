// Who gets what: a card for each person. `chosen` is the person whom the reader picked, or null.

const personCards = (estate, people, chosen) => cards(people, (i) => personCard(estate, i, chosen), "people");

function whoGetsWhat(estate, chosen) {
  const left = [...estate.goods.keys()].filter((g) => !estate.holders.has(g));
  const { gets } = estate.words;
  return [
    element("h2", chosen === null ? `Who ${gets} what` : say`What ${estate.person(chosen)} ${gets}`),
    estate.money && moneyNote(estate),
    personCards(estate, chosen === null ? estate.people : [chosen], chosen),
    left.length > 0 && element("div#left", "Given to nobody: ", partsInFull(estate, left)),
  ];
}

function whatOthersGet(estate, chosen) {
  const others = estate.people.filter((i) => i !== chosen);
  const heading = `What the others ${estate.chores ? "do" : "get"}`;
  return others.length > 0 && [element("h2", heading), personCards(estate, others, chosen)];
}

// Every part of these goods, a batch at a time. Each is followed by the `note`.
function partsInFull(estate, goods, note = "") {
  return inFull(estate.parts(goods), (part) => [estate.part(part), note], estate.words.goods);
}

function personCard(estate, i, chosen) {
  const promised = new Set(estate.rules?.promised[i]);
  const own = estate.bundles[i].filter((g) => !estate.cash.has(g));
  const [given, earned] = [true, false].map((wanted) => own.filter((g) => promised.has(g) === wanted));
  const goods = [
    given.length > 0 && element("div", partsInFull(estate, given, " (promised)")),
    earned.length > 0 && element("div", partsInFull(estate, earned)),
    !own.length && (estate.money ? `no ${estate.words.goods}` : "nothing"),
  ];
  const toChosen = () => (estate.money
    ? say`${inCents(settledWorth(estate, chosen, i))}, with the money`
    : amount(estate.worthOf(chosen, estate.counted(i))));
  return card(estate.person(i), [
    [capital(estate.words.gets), goods],
    ...(estate.money ? settlementFacts : standingFacts)(estate, i),
    chosen !== null && chosen !== i && [say`${capital(estate.words.worth)} to ${estate.person(chosen)}`, toChosen()],
  ]);
}

function standingFacts(estate, i) {
  if (!estate.standings.length) return [];
  const { chores, words } = estate;
  const { worth, lower, upper, strict: share } = estate.standings[i];
  const everything = estate.everything(i);
  const whole = chores ? "all the chores" : estate.promises.size ? "what is not promised" : "everything";
  return [
    [`${capital(words.worth)} to them`,
      [amount(worth), everything.above(0) && say`, or ${figure(percent(worth.over(everything)))} of ${whole}`]],
    estate.weighted && ["Their entitlement", entitlementOf(estate, i)],
    ["Their maximin share", [interval(lower, upper), share.above(0) && say`, of which they ${words.have}
      ${upper.above(lower) && `${words.atLeast} `}${figure(estate.percentOfShare(worth.over(share)))}`]],
  ];
}

const entitlementOf = (estate, i) => say`${figure(`${estate.entitlement(i)}`)} (${figure(percent(estate.entitlement(i)))})`;
