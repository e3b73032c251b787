// Quotas: what each asks, and where an allocation breaks it.

// A quota of the report, with its sizes and ends as people stated them: 15 per 2 is 7.5.
class Quota {
  constructor({ name, each, agents, goods, sizes, least, most, per }) {
    const stated = (whole) => Fraction.of(whole).over(per);
    Object.assign(this, { name, each, agents, goods, least: stated(least), most: stated(most) });
    this.sizes = new Map(goods.map((g, k) => [g, stated(sizes[k])]));
    this.counts = [...this.sizes.values()].every((size) => !size.compare(1));
  }

  // The people and the goods of each sum that it limits.
  tallies() {
    if (this.each === "agent") return this.agents.map((i) => [[i], this.goods]);
    if (this.each === "good") return this.goods.map((g) => [this.agents, [g]]);
    return [[this.agents, this.goods]];
  }

  // "at least 1". A quota that was stated with no most has one that its copies cannot pass, which is left out.
  range({ copies }) {
    const { least, most } = this;
    const reach = ([people, goods]) =>
      Fraction.sum(goods.map((g) => this.sizes.get(g).times(Math.min(people.length, copies[g][1]))));
    if (least.above(0) && !least.above(most) && !this.tallies().some((tally) => reach(tally).above(most))) {
      return say`at least ${amount(least)}`;
    }
    if (!least.compare(most)) return say`exactly ${amount(most)}`;
    return least.above(0) ? say`at least ${amount(least)} and at most ${amount(most)}` : say`at most ${amount(most)}`;
  }
}

function quotaCards(estate, chosen) {
  const quotas = estate.quotas.filter(({ agents }) => chosen === null || agents.includes(chosen));
  return quotas.length > 0 &&
    element("div#quotas", element("h3", "Quotas"), cards(quotas, (quota) => quotaCard(estate, quota), "quotas"));
}

function quotaCard(estate, quota) {
  const { good, goods } = estate.words;
  const range = quota.range(estate.rules);
  const some = quota.counts ? say`${range} of these ${goods}` : say`${goods} whose sizes add up to ${range}`;
  const rule = quota.each === "agent" ? say`Each of these people must get ${some}.`
    : quota.each === null ? say`Between them, these people must get ${some}.`
    : quota.counts ? say`Each of these ${goods} must go to ${range} of these people.`
    : say`For each ${good}, its size times the number of these people who get it must be ${range}.`;
  const sized = (g) => say`${estate.good(g)} (${amount(quota.sizes.get(g))})`;
  const everyone = quota.agents.length === estate.people.length;
  return card(named(quota.name), [
    ["Rule", rule],
    ["People", everyone ? "everyone" : inFull(quota.agents, (i) => estate.person(i), "people")],
    quota.counts
      ? [capital(goods), quota.goods.length === estate.goods.length ? "all" : partsInFull(estate, quota.goods)]
      : [`${capital(goods)}, with their sizes`, inFull(quota.goods, sized, goods)],
  ]);
}

function* quotaBreaches(estate) {
  const held = estate.bundles.map((bundle) => new Set(bundle));
  for (const quota of estate.quotas) {
    for (const [people, goods] of quota.tallies()) {
      const total = Fraction.sum(people.flatMap((i) => goods.filter((g) => held[i].has(g)).map((g) => quota.sizes.get(g))));
      if (!quota.least.above(total) && !total.above(quota.most)) continue;
      const whose = quota.each && say` for ${quota.each === "agent" ? estate.person(people[0]) : estate.good(goods[0])}`;
      yield say`The quota ${named(quota.name)} comes to ${amount(total)}${whose}, and must be ${quota.range(estate.rules)}.`;
    }
  }
}
