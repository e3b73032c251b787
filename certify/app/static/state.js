// All that the user has entered. It is kept for as long as the tab lives, so a reload loses nothing.

export const noTerms = () => ({
  options: {}, // by their names on the command line
  rules: {promised: [], agent_conflicts: [], item_conflicts: [], item_capacities: [], agent_capacities: [], quotas: []},
});

export const state = {
  sheet: null, // {name, key}: its name, and what the server calls it
  text: "", // the sheet, if it was pasted or typed
  draft: null, // text in the box that has not been read yet
  grid: null, // {cells, delimiter, edits}, while she types into the grid
  terms: null, // the names and terms of the last reading that succeeded; she needs them to mend a slip
  ...noTerms(),
  division: null, // {key, asked}: a run, and its task
  audit: null, // {key, asked, allocation}: a run that judges an upload
  byHand: null, // {rows, moves}: the table of the division, as she has changed it
  ...JSON.parse(sessionStorage.getItem("certify")),
};

/** What the server has said, and what else a reload may forget. */
export const live = {setup: null, reading: null, start: [0, 0], runs: {}, drafts: {}, problem: null, busy: 0};

/** Keep the state, and show it. */
export function changed() {
  try {
    sessionStorage.setItem("certify", JSON.stringify(state));
  } catch { // too large for the browser; the server still has the sheet
    sessionStorage.setItem("certify", JSON.stringify({...state, text: "", draft: null, grid: null, byHand: null}));
  }
  dispatchEvent(new Event("redraw"));
}

const LISTS = ["role", "ignore", "keep", "forbid", "divisible", "quota", "entitlement", "budget", "received"];
export const listed = option => state.options[option] ?? [];

export function set(option, value) {
  if (value === undefined || value.length === 0) delete state.options[option];
  else state.options[option] = value;
}

export const add = (option, value) =>
  set(option, LISTS.includes(option) ? [...new Set([...listed(option), value])] : value);
export const remove = (option, value) =>
  set(option, LISTS.includes(option) ? listed(option).filter(own => own !== value) : undefined);

/** The two sides of NAME=X. */
export const sides = entry => [entry.slice(0, entry.lastIndexOf("=")), entry.slice(entry.lastIndexOf("=") + 1)];
export const named = (option, name) => listed(option).map(sides).find(([own]) => own === name)?.[1] ?? "";

export function setNamed(option, name, value) {
  const others = listed(option).filter(entry => sides(entry)[0] !== name);
  set(option, value.trim() ? [...others, `${name}=${value}`] : others);
}

/** Take back whatever she has said of a row or column. */
export function forgetLine(...handles) {
  for (const handle of handles) {
    for (const option of ["role", "quota"]) setNamed(option, handle, "");
    for (const option of ["ignore", "keep"]) remove(option, handle);
  }
}

/** What the server is asked to read or run. Rules that are only half filled in are left out. */
export function task() {
  const rules = {};
  for (const [key, rows] of Object.entries(state.rules)) {
    const whole = rows.filter(([subject, object]) => subject.length && object.trim());
    if (!whole.length) continue;
    if (key === "quotas") rules[key] = whole.map(quota);
    else if (key.endsWith("capacities")) rules[key] = Object.fromEntries(whole);
    else rules[key] = Object.fromEntries(whole.map(([name]) => [name, pairedWith(name, whole)]));
  }
  return {sheet: state.sheet?.key, options: state.options, rules};
}

const pairedWith = (name, pairs) => pairs.filter(([own]) => own === name).map(([, other]) => other);

function quota([goods, limit, shared]) {
  const [least, most] = ends(limit);
  return {name: goods.join(", "), goods, each: shared ? null : "agent", least: least || null, most: most || null};
}

/** The least and the most, from and to the forms 3, 2-3 and 2+. */
export const ends = span =>
  span.endsWith("+") ? [span.slice(0, -1), ""] : span.includes("-") ? span.split("-") : ["", span];
export const span = (least, most) => least ? (most ? `${least}-${most}` : `${least}+`) : most;
