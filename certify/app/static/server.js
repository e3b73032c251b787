// Talking to the server. A failure becomes `live.problem`, which every step shows.

import {changed, live, noTerms, state, task} from "./state.js";

const GONE = "certify does not answer. Your entries are kept in this tab. To go on, start it again in the terminal: "
  + `certify serve --no-browser --port ${location.port || 80}`;

export async function ask(method, path, body) {
  let response, reply;
  try {
    response = await fetch(path, {method, body});
    reply = await response.json();
  } catch {
    throw Object.assign(new Error(GONE), {gone: true});
  }
  if (!response.ok) throw Object.assign(new Error(reply.error), {lost: response.status === 410});
  return reply;
}

/** Send the task. A server that was started anew has lost the sheet, so one that is text is sent again. */
export async function askTask(path, more) {
  const send = () => ask("POST", path, JSON.stringify({...task(), ...more}));
  return send().catch(async problem => {
    if (!problem.lost || !state.text) throw problem;
    state.sheet = await upload(new File([state.text], state.sheet.name));
    return send();
  });
}

export async function attempt(work) {
  live.busy += 1;
  live.problem = null;
  changed();
  try {
    await work();
  } catch (problem) {
    live.problem = problem;
  }
  live.busy -= 1;
  changed();
}

export async function upload(...files) {
  if (files.length !== 1) throw new Error("give one file at a time");
  await files[0].slice(0, 1).arrayBuffer().catch(() => {
    throw new Error("this cannot be opened as a file");
  });
  return ask("POST", `uploads?name=${encodeURIComponent(files[0].name)}`, files[0]);
}

let newest = Promise.resolve();

/** Do the work, and then read the sheet again. Requests take turns, so the last change is the one shown. */
export function reread(work) {
  const earlier = newest;
  return newest = attempt(async () => {
    await earlier;
    await work?.();
    if (!state.sheet) return;
    live.reading = await askTask(`reading/${live.start.join("/")}`);
    state.terms = live.reading.terms ?? state.terms;
  });
}

/** Take an uploaded sheet. The terms stay only if it `edits` the last one. */
export function useSheet(sheet, edits, text = "") {
  Object.assign(state, edits ? {} : {...noTerms(), audit: null}, {sheet, text, draft: null, terms: null});
  live.start = [0, 0];
}

export async function useText(text, edits, name = edits ? state.sheet.name : "values.csv") {
  useSheet(await upload(new File([text], name)), edits, text);
}

export const readingDone = () => newest;
