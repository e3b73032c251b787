// The report of the proved checker, arranged for showing. A person is her position i, and a good its position g.

class Estate {
  constructor(report, pieces) {
    Object.assign(this, report, itemsOf(report, pieces));
    this.people = [...report.agents.keys()];
    this.alikePeople = lookAlikes(report.agents);
    this.alikeItems = lookAlikes(this.items.map((item) => item.name));

    const { chores = false, money = null, quotas = [], entitlements } = report.rules ?? {};
    Object.assign(this, { chores, money, sign: chores ? -1 : 1, words: wordsFor(report.rules) });
    this.quotas = quotas.map((quota) => new Quota(quota));
    this.cash = new Set(money?.cash);
    this.payments = report.payments?.map(Fraction.of);
    this.weights = this.people.map((i) => Fraction.of(entitlements?.[i] ?? 1));
    this.allWeights = Fraction.sum(this.weights);
    this.weighted = this.weights.some((weight) => weight.compare(this.weights[0]));
    this.forEntitlements = this.weighted ? ", allowing for the entitlements" : "";
    // With chores or payments, all copies are given out, and promised ones count like any others.
    this.allCount = chores || money !== null;

    const claims = report.claims.map((claim) => ({ ...claim, numbers: claim.numbers.map(Fraction.of) }));
    this.claimsOfKind = groupBy(claims, (claim) => claim.kind);
    this.verdict = claims[0];
    // For each person her worth and the bounds on her share. A certificate about the rules alone has none.
    this.standings = [];
    for (const { agent, numbers: [worth] } of this.claimsOfKind.get("worth") ?? []) this.standings[agent] = { worth };
    for (const { agent, numbers: [lower, upper] } of this.claimsOfKind.get("share") ?? []) {
      Object.assign(this.standings[agent], { lower, upper }, this.bounds(lower, upper));
    }
    this.holders = timesEach(report.bundles.flat());
    this.promises = timesEach(report.rules?.promised.flat() ?? []);
    this.rivals = groupBy(report.rules?.clashes.flatMap(([g, h]) => [[g, h], [h, g]]) ?? [], ([g]) => g);
  }

  value(i, g) {
    return Fraction.of(this.values[i][g]);
  }

  worthOf(i, goods) {
    return Fraction.sum(goods.map((g) => this.value(i, g)));
  }

  // The bound on a share that a guarantee rests on is `strict`, and the one that a violation rests on is `lax`.
  bounds(lower, upper) {
    return this.chores ? { strict: lower, lax: upper } : { strict: upper, lax: lower };
  }

  // Her part of the whole. These add up to 1.
  entitlement(i) {
    return this.weights[i].over(this.allWeights);
  }

  // The goods of hers that count towards what she has.
  counted(i) {
    const promised = new Set(this.allCount ? [] : this.rules?.promised[i]);
    return this.bundles[i].filter((g) => !promised.has(g));
  }

  // Rounded so that a guarantee stays true.
  percentOfShare(ratio) {
    return percent(ratio, { up: this.chores });
  }

  // Of a divided good as a whole, and of copies each.
  itemValue(i, { kind, goods }) {
    return this.value(i, goods[0]).times(kind === "cut" ? goods.length : 1);
  }

  // The goods that her share is made from, each with the number of its copies that can count.
  onOffer(i) {
    if (!this.rules) return this.goods.map((_, g) => [g, 1]);
    if (this.allCount) return this.rules.copies.map(([, most], g) => [g, most]);
    const own = this.rules.promised[i];
    const clashing = own.flatMap((g) => (this.rivals.get(g) ?? []).map(([, h]) => h));
    const closed = new Set([...own, ...clashing, ...this.rules.forbidden[i]]);
    return this.rules.copies
      .map(([, most], g) => [g, Math.min(most - (this.promises.get(g) ?? 0), this.people.length)])
      .filter(([g, left]) => left > 0 && !closed.has(g));
  }

  // What all that is on offer is worth to her.
  everything(i) {
    return Fraction.sum(this.onOffer(i).map(([g, left]) => this.value(i, g).times(left)));
  }

  person(i) {
    return [named(this.agents[i]), numberIfAlike(this.alikePeople, this.agents[i], i)];
  }

  item({ name, goods }) {
    return [named(name), numberIfAlike(this.alikeItems, name, goods[0])];
  }

  // One good under its own name, even if it is a piece.
  good(g) {
    return [named(this.goods[g]), numberIfAlike(this.alikeItems, this.itemOf[g].name, g)];
  }

  // The goods without repeats, in a list for each item.
  parts(goods) {
    return [...groupBy(new Set(goods), (g) => this.itemOf[g]).values()];
  }

  // One list of `parts`: "Piano", or "32% of House".
  part(goods) {
    const item = this.itemOf[goods[0]];
    return [portion(item, goods.length), this.item(item)];
  }

  peopleList(people, most) {
    return listing(people, (i) => this.person(i), most);
  }

  goodsList(goods, most) {
    return listing(this.parts(goods), (part) => this.part(part), most);
  }
}

// How often each thing is in the list.
function timesEach(things) {
  const times = new Map();
  for (const thing of things) times.set(thing, (times.get(thing) ?? 0) + 1);
  return times;
}
