// Takes the reader's files, and keeps the page up to date with them.

const TABLE_FILE = /\.(csv|tsv|tab|xlsx?|ods)$/i;

const state = {
  verdict: null, // the panel about the certificate
  estate: null, // what the checker accepted
  table: null, // her own values: the file's `name`, and its `text` or an `error`
  mark: null, // the decimal mark that she chose for them
};

const fill = (id, ...content) => document.getElementById(id).replaceChildren(element("div", content));

function showResult() {
  const { verdict, estate, table, mark } = state;
  const chooseMark = (chosen) => {
    state.mark = chosen;
    showResult();
  };
  const waiting = () => panel("verdict", "open", "Now choose the certificate, the .json file",
    element("p", say`${named(table.name)} is a table, not a certificate. It will be compared with the certificate's values.`));
  const comparison = estate && table && comparisonPanel(estate, table, mark, chooseMark);
  // A proof about other values than hers is no good news, so the difference comes first and the verdict loses its green.
  const differs = comparison?.classList.contains("bad") ?? false;
  verdict?.classList.toggle("other-values", differs);
  fill("result", differs ? [comparison, verdict] : [verdict ?? waiting(), comparison]);
}

function showVerdict(verdict, estate = null) {
  Object.assign(state, { verdict, estate });
  fill("details", estate && details(estate));
  showResult();
}

function details(estate) {
  const chooser = Object.assign(element("input#table"), { type: "file" });
  onChoice(chooser, ([file]) => takeTable(file));
  const invitation = element("label.drop",
    `Are these your ${estate.words.values}? Choose your own .csv file to have each compared.`, chooser);
  const allocated = estate.verdict.kind !== "infeasible";
  const body = element("div");
  const showFor = (chosen) => body.replaceChildren(element("div",
    allocated && whoGetsWhat(estate, chosen),
    valuesTable(estate, chosen),
    invitation,
    rulesTables(estate, chosen),
    allocated && chosen !== null && whatOthersGet(estate, chosen)));
  const picker = element("select#person", new Option("everyone"),
    estate.people.map((i) => new Option(element("span", estate.person(i)).textContent)));
  picker.onchange = () => showFor(picker.selectedIndex ? picker.selectedIndex - 1 : null);
  showFor(null);
  return [element("p", element("label", "Show the figures of ", picker)), body];
}

function showOutcome(outcome, source) {
  if (outcome.report.answer !== "valid") return showVerdict(refusalPanel(outcome, source));
  try {
    const estate = new Estate(outcome.report, outcome.pieces);
    showVerdict(verdictPanel(estate, source), estate);
  } catch (error) {
    showOutcome({ report: { answer: "undecided", why: `the browser could not show the answer: ${error}` } }, source);
  }
}

async function takeTable(file) {
  const content = await textOf(file).then((text) => ({ text }), (error) => ({ error }));
  Object.assign(state, { table: { name: file.name, ...content }, mark: null });
  showResult();
  document.getElementById("comparison")?.scrollIntoView({ block: "nearest" });
}

function take(files) {
  const certificate = files.find((file) => !TABLE_FILE.test(file.name));
  const table = files.find((file) => TABLE_FILE.test(file.name));
  if (certificate) runChecker(certificate, showVerdict, (outcome) => showOutcome(outcome, named(certificate.name)));
  if (table) takeTable(table);
}

function onChoice(chooser, use) {
  chooser.onchange = () => {
    if (chooser.files.length) use([...chooser.files]);
    chooser.value = ""; // so that the same file, once changed, can be chosen again
  };
}

onChoice(document.getElementById("file"), take);
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  take([...event.dataTransfer.files]);
};
