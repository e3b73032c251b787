// Starting, following and stopping runs. There is one division, and perhaps one audit beside it.

import {ask, askTask, attempt} from "./server.js";
import {changed, live, state, task} from "./state.js";

const POLL_MILLISECONDS = 250;

export const current = () => state.audit ?? state.division;

/** Divide the sheet; or audit an `allocation`: an upload, with its `moves` if she made it by hand. */
export async function start(allocation) {
  const slot = allocation ? "audit" : "division";
  for (const run of [state.audit, state[slot]]) await abandon(run);
  const {key} = await askTask("runs", {allocation: allocation?.key}), asked = JSON.stringify(task());
  Object.assign(state, allocation ? {} : {audit: null, byHand: null}, {[slot]: {key, asked, allocation}});
  follow(state[slot]);
}

/** On coming to the result: show what was run, unless the sheet or the terms have changed since. */
export async function resume() {
  const {audit, division} = state;
  const holds = async run => run?.asked === JSON.stringify(task()) && await follow(run);
  if (!await holds(division)) await start();
  if (!audit || (await holds(audit) && state.audit)) return;
  // The terms have changed. Someone else's allocation is judged anew, and moves in an old division lapse.
  state.audit = null;
  if (!audit.allocation.moves) await start(audit.allocation);
}

export const stop = ({key}) => attempt(async () => live.runs[key] = await ask("DELETE", `runs/${key}`));

export async function abandon(run) {
  if (live.runs[run?.key]?.state === "running") await ask("DELETE", `runs/${run.key}`).catch(() => {});
}

const timers = {};

/** Ask how a run is doing, now and until it ends. Returns whether the server knows it. */
async function follow(run) {
  try {
    live.runs[run.key] = await ask("GET", `runs/${run.key}`);
  } catch (problem) {
    delete live.runs[run.key];
    if (problem.gone) live.problem = problem;
  }
  clearTimeout(timers[run.key]);
  if (live.runs[run.key]?.state === "running") timers[run.key] = setTimeout(follow, POLL_MILLISECONDS, run);
  changed();
  return run.key in live.runs;
}
