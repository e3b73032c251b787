// The words that turn round when the table holds the costs of chores.

const OF_GOODS = {
  good: "good",
  goods: "goods",
  values: "values",
  gets: "gets",
  has: "has",
  have: "have",
  worth: "worth",
  areWorth: "are worth",
  atLeast: "at least",
  atMost: "at most",
  higher: "higher",
  ef1: "nobody envies another's goods once the best one of them is set aside",
};

const OF_CHORES = {
  good: "chore",
  goods: "chores",
  values: "costs",
  gets: "does",
  has: "bears",
  have: "bear",
  worth: "cost",
  areWorth: "cost",
  atLeast: "at most",
  atMost: "at least",
  higher: "lower",
  ef1: "nobody would rather do another's chores, once the dearest of their own is set aside",
};

const wordsFor = (rules) => (rules?.chores ? OF_CHORES : OF_GOODS);
const capital = (text) => text[0].toUpperCase() + text.slice(1);
