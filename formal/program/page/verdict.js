// What an accepted certificate proves. Only a guarantee with nothing to add is green.

function verdictPanel(estate, source) {
  const cautions = cautionsFor(estate);
  const { tone, heading, sentences } = VERDICTS[estate.verdict.kind](estate, ...estate.verdict.numbers);
  const cautioned = tone === "good" && cautions.length > 0;
  const judged = estate.standings.length > 0;
  const but = cautioned && `, but read the ${cautions.length > 1 ? "cautions" : "caution"}`;
  const [objection, advice] = objectionTo(estate) || [];
  return panel("verdict", cautioned || objection ? "caution" : tone, objection ?? [heading, but],
    paragraphs([advice]),
    cautions.map(([kind, sentence]) => element(`p.${kind}`, element("strong", "Caution: "), sentence)),
    paragraphs([objection && [heading, "."]]),
    paragraphs([...sentences, judged && estate.money && paymentsSentence(estate), judged && unequalTerms(estate)]),
    judged && element("p", element("small", whatAShareIs(estate))),
    element("p", element("small", say`The proved checker accepted ${source}. The proof is about the ${estate.words.values}${
      estate.rules && " and rules"} below and no others, so see that they are yours.`)));
}

// Entitlements and advances move every share, so the verdict states them.
function unequalTerms(estate) {
  const advanced = estate.money ? estate.people.filter((i) => advanceOf(estate, i).compare(0)) : [];
  const sentences = [
    estate.weighted && say`It takes the entitlements to be ${entitlementsList(estate)}. `,
    advanced.length > 0 && say`It counts an advance of ${
      listing(advanced, (i) => say`${inCents(advanceOf(estate, i))} to ${estate.person(i)}`)}.`,
  ];
  return sentences.some(Boolean) && sentences;
}

const entitlementsList = (estate) =>
  listing(estate.people, (i) => say`${figure(`${estate.entitlement(i)}`)} for ${estate.person(i)}`);

function whatAShareIs({ chores, money, weighted, promises, words }) {
  if (money) {
    const whole = chores
      ? "what all the chores would cost them, less any advances"
      : "what everything is worth to them, with any advances";
    return `A person's share is ${weighted ? "their entitlement's" : "an equal"} part of ${whole}.${
      promises.size > 0 ? ` Promised ${words.goods} count like any others.` : ""}`;
  }
  const best = chores ? "the least cost that they could keep to" : "the most that they could be sure of";
  return say`A person's maximin share is ${best}
    if they cut the ${words.goods} into one bundle for each person, and chose last.${weighted &&
    " Here each bundle is measured against its owner's entitlement, and the share is in proportion to their own."}${
    promises.size > 0 && (chores ? " Promised chores count like any others."
      : " Promised goods count neither in a share nor in what someone has.")}`;
}

const shareWords = ({ rules, chores, money, weighted }) =>
  (money ? "share" : weighted ? "weighted maximin share" : rules && !chores ? "maximin share under the rules" : "maximin share");

// Why a guarantee is poor, if it is worse than what can always be had in the simplest problem of its kind.
function whyWeak({ rules, chores, money, weighted }, ratio) {
  const terms = weighted ? "entitlements and rules" : "rules";
  if (money) {
    return (chores ? ratio.above(1) : ratio.compare(1) < 0) &&
      "That is worse than a full share, which payments always allow unless budgets, promises or other rules stand in the way.";
  }
  if (chores) return ratio.above("13/11") && `That is well above a full share, though ${terms} can make it impossible to do better.`;
  if (ratio.compare("10/13") >= 0) return null;
  if (!ratio.above(0)) return "That promises nothing.";
  return rules
    ? `That is well short of a full share, though ${terms} can make more impossible.`
    : "That is below 10/13 (76.9%), which some allocation always reaches.";
}

// For each kind of claim, a function of the estate and the claim's ratio.
const VERDICTS = {
  guarantee(estate, ratio) {
    const weak = whyWeak(estate, ratio);
    return {
      tone: weak ? "caution" : "good",
      heading: say`Proved${Boolean(weak) && " only"}: ${estate.chores ? "everyone's cost is at most" : "everyone has at least"}
        ${figure(estate.percentOfShare(ratio))} of their ${shareWords(estate)}`,
      sentences: [weak, say`${isShort(ratio) && say`The exact ratio is ${figure(`${ratio}`)}. `}${limitSentence(estate, ratio)}`, noEnvySentence(estate)],
    };
  },

  zero: (estate) => ({
    tone: estate.claimsOfKind.has("envy_free") ? "good" : "caution",
    heading: estate.claimsOfKind.has("envy_free")
      ? `Proved: ${noEnvyWords(estate)}`
      : `Nothing is shown about fairness: every ${estate.money ? "share" : "maximin share"} is zero`,
    sentences: [!estate.money && noEnvySentence(estate)],
  }),

  violation(estate, ratio) {
    const { chores, money, words, verdict: { agent } } = estate;
    const { worth, lax: share } = estate.standings[agent];
    const shown = money ? inCents : amount;
    const has = money ? say`With the money, they ${chores ? "bear a cost of" : "have"} ${shown(worth)}`
      : say`Their ${words.goods} ${words.areWorth} ${shown(worth)} to them`;
    return {
      tone: isExcessive(estate) ? "caution" : "bad",
      heading: say`Violation proved: ${estate.person(agent)} has ${chores ? "a cost above" : "less than"}
        ${figure(ratio.q === 1n ? percent(ratio) : `${ratio}`)} of their ${shareWords(estate)}`,
      sentences: [say`${has}, and their share is ${!money && `${words.atLeast} `}${shown(share)}.${share.above(0) && say` So they
        ${words.have} ${words.atMost} ${figure(percent(worth.over(share), { up: !chores }))} of it.`}`],
    };
  },

  broken: (estate) => ({
    tone: "bad",
    heading: `Violation proved: the ${estate.money ? "settlement" : "allocation"} breaks the rules`,
    sentences: firstBreaches(estate),
  }),

  infeasible: () => ({
    tone: "bad",
    heading: "Impossible: no allocation obeys the rules",
    sentences: [say`Nothing was divided. One of the rules below must be loosened; ${element("code", "certify check")} says which
      of them collide.`],
  }),
};

function limitSentence(estate, ratio) {
  const [limit] = estate.claimsOfKind.get("limit")?.[0].numbers ?? [];
  const allocation = estate.rules ? "allocation that obeys the rules" : "allocation";
  if (!limit) return null;
  if (limit.compare(ratio) !== estate.sign) return `No ${allocation} has a ${estate.words.higher} ${isShort(ratio) ? "one" : "ratio"}.`;
  return estate.chores
    ? say`No ${allocation} keeps everyone's cost below ${figure(percent(limit))}.`
    : say`No ${allocation} gives everyone more than ${figure(percent(limit, { up: true }))}.`;
}

// What EF1 means, or with payments the claim of no envy.
function noEnvyWords({ money, words, forEntitlements }) {
  return `${money ? `nobody would swap their ${words.goods} and money for another's` : words.ef1}${forEntitlements}`;
}

function noEnvySentence(estate) {
  return (estate.claimsOfKind.has("ef1") || estate.claimsOfKind.has("envy_free")) && `Also proved: ${noEnvyWords(estate)}.`;
}
