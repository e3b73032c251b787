// Building the page. Whatever comes from a file enters as a text node, and so stays text.

const MOST_NAMED = 5;

// The selector is a tag, then perhaps #id, then .classes. Children may be nested lists, and false or null is left out.
function element(selector, ...children) {
  const [start, ...classes] = selector.split(".");
  const [tag, id] = start.split("#");
  const made = Object.assign(document.createElement(tag), id && { id });
  made.classList.add(...classes);
  for (const child of children.flat(Infinity)) if (child || child === 0) made.append(child);
  return made;
}

// A template whose gaps may hold elements: say`${name} has ${amount(x)}`.
const say = (words, ...gaps) => words.flatMap((text, k) => [text.replace(/\n */g, " "), gaps[k]]);

const button = (label, onclick) => Object.assign(element("button", label), { onclick });

// The tone is good, caution, bad or open.
const panel = (id, tone, heading, ...content) => element(`section#${id}.panel.${tone}`, element("h2", heading), content);
const paragraphs = (sentences) => sentences.filter(Boolean).map((sentence) => element("p", sentence));

const figure = (text) => element("span.number", text);
const amount = (x) => (decimal(x) ? figure(decimal(x)) : say`${figure(`${x}`)} (about ${figure(roughly(x))})`);
const interval = (lower, upper) => (lower.compare(upper) ? say`${amount(lower)} to ${amount(upper)}` : amount(lower));
const count = (many, one, several = `${one}s`) => `${withCommas(many)} ${many === 1 ? one : several}`;

// "A, B and 3 more". The last two take little more room than "and 2 more", so they are kept.
function listing(things, word, most = MOST_NAMED) {
  const words = things.slice(0, things.length <= most + 2 ? things.length : most).map((thing) => word(thing));
  if (words.length < things.length) words.push(`${withCommas(things.length - words.length)} more`);
  return words.length ? words.map((one, k) => [k === 0 ? "" : k < words.length - 1 ? ", " : " and ", one]) : "nothing";
}

// Fills `holder` a batch at a time. The result says how much is still hidden, and has the button that shows more.
function inBatches(holder, things, make, batch, noun) {
  const status = element("p.more");
  let shown = 0;
  function showMore() {
    for (const thing of things.slice(shown, shown + batch)) holder.append(make(thing));
    shown = Math.min(things.length, shown + batch);
    status.hidden = shown === things.length;
    status.replaceChildren(`Only ${withCommas(shown)} of ${withCommas(things.length)} ${noun} are shown. `,
      button("Show more", showMore));
  }
  showMore();
  return status;
}

const NAMES_AT_ONCE = 100;

// Every one of the things, between commas, a batch at a time.
function inFull(things, word, noun) {
  const list = element("span");
  const status = inBatches(list, things, (thing) => element("span", thing !== things[0] && ", ", word(thing)), NAMES_AT_ONCE, noun);
  return things.length ? [list, !status.hidden && status] : "nothing";
}

const CARDS_AT_ONCE = 12;

function cards(things, make, noun) {
  const holder = element("div.cards");
  const status = inBatches(holder, things, make, CARDS_AT_ONCE, noun);
  return [holder, status];
}

// Each fact is a term and its content, or false.
function card(heading, facts) {
  const rows = facts.filter(Boolean).map(([term, fact]) => [element("dt", term), element("dd", fact)]);
  return element("div.card", element("h3", heading), element("dl", rows));
}

const CELLS_AT_ONCE = 6000;

// `cellsOf` gives the heading of a thing's row, and then its cells.
function table(id, heads, things, cellsOf) {
  const heading = (content, scope) => Object.assign(element("th", element("div", content)), { scope });
  const row = (thing) => {
    const [first, ...cells] = cellsOf(thing);
    return element("tr", heading(first, "row"), cells.map((cell) => (cell.tagName === "TD" ? cell : element("td", cell))));
  };
  const body = element("tbody");
  const status = inBatches(body, things, row, Math.ceil(CELLS_AT_ONCE / heads.length), "rows");
  const head = element("thead", element("tr", heads.map((content) => heading(content, "col"))));
  const box = Object.assign(element("div.scroll", element(`table#${id}`, head, body)), { tabIndex: 0 });
  // A phone draws no scroll bar, so without this a row or a digit could be cut off unnoticed.
  const hint = element("p.hint", element("small", "This table is larger than its box: scroll inside it to see all."));
  const fits = () => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight;
  new ResizeObserver(() => (hint.hidden = fits())).observe(box);
  return [status, hint, box];
}
