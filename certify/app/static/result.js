// Step 3: progress, and then the result page with its downloads. The verdict is the page's alone.

import {button, dropZone, h, hint, name, row, section} from "./dom.js";
import {failure, worded} from "./messages.js";
import {mover} from "./moving.js";
import {abandon, current, start, stop} from "./runs.js";
import {attempt, reread, upload} from "./server.js";
import {changed, live, set, state} from "./state.js";
import {allowPayments} from "./terms.js";

const OUTPUTS = {page: "The page", table: "The table", certificate: "The certificate"};
const INPUTS = ["sheet", "rules", "allocation"];
const PROGRESS = /^\d+ s: /;

export function result() {
  const run = current(), status = live.runs[run?.key], division = live.runs[state.division?.key];
  const done = status?.state === "done";
  const take = (...files) => attempt(async () => {
    await start(await upload(...files));
    state.byHand = null;
  });
  return [
    state.audit && audited(state.audit),
    h("div", {id: "status", role: "status"}, status && progress(run, status)),
    done && downloads(run, status),
    division?.table && section("by-hand", "Move a good by hand, and see it audited", state.byHand, mover(division)),
    section("theirs", "Audit someone else’s allocation or settlement", false,
      hint("A table with a person and a good in each row will do. A column “payment” holds what each receives."),
      dropZone("allocation", "Drop it here, or choose it.", take)),
    done && section("repeat", "The command that repeats this", false, command(run, status)),
    done && notices(status),
    done && page(run),
  ];
}

function audited({allocation}) {
  const back = () => {
    abandon(state.audit);
    Object.assign(state, {audit: null, byHand: null});
    changed();
  };
  return h("div", {className: "card", id: "audited"},
    h("p", null, h("b", null, "This is an audit of ", allocation.moves ? "your changes" : name(allocation.name), ".")),
    h("ul", null, (allocation.moves ?? []).map(move => h("li", null, move))),
    h("p", null, button("Back to certify’s own division", back)));
}

function progress(run, status) {
  const again = row(
    button("Start again", () => attempt(() => start(run.allocation))), h("a", {href: "#terms"}, "Back to the terms"));
  if (status.state === "stopped") return h("div", {className: "card"}, "Stopped. Nothing is claimed.", again);
  if (status.state === "failed") return failure(status.error, again);
  if (status.state === "running") {
    if (live.problem?.gone) return null; // the run has ended with its server
    const stage = status.said.findLast(line => PROGRESS.test(line))?.replace(PROGRESS, ": ") ?? "";
    return h("div", {className: "card row"},
      h("progress", {"aria-label": "Working"}),
      h("span", {"aria-hidden": "true"}, `Working for ${status.seconds} s${stage}`),
      button("Stop", () => stop(run)));
  }
  const settle = () => {
    allowPayments(true);
    set("divisible", undefined); // with payments it means cash, which she is asked about next
    location.hash = "terms";
    reread();
  };
  return status.cautions.some(kind => ["dominant-good", "promised-goods"].includes(kind)) && !state.terms.payments
    && h("p", null, button("Settle it with payments instead", settle, {className: "primary"}));
}

const link = ({key}, kind, download, label, className) =>
  h("a", {href: `runs/${key}/${kind}`, download, className}, label);

const downloads = (run, {files}) => row(h("span", null, "Download:"),
  Object.entries(OUTPUTS).map(([kind, label]) => {
    const own = kind === "table" && run.allocation ? "allocation" : kind;
    return files[own] && link(run, own, files[own], label, "button");
  }));

function command(run, {command: text, files}) {
  return h("div", null,
    h("pre", {id: "command", tabIndex: 0}, text),
    row(h("span", null, "Run it in a folder with:"),
      INPUTS.map(kind => files[kind] && link(run, kind, files[kind], name(files[kind]), ""))),
    "time_limit" in state.options && hint("With a time limit, another run may get further or less far."));
}

/** What the run said beside its result. The notices about the sheet were shown with the values. */
const notices = ({said, files}) => h("ul", {className: "hint"},
  said.filter(line => !PROGRESS.test(line) && !line.startsWith(`${files.sheet}: `))
    .map(line => h("li", null, worded(line.replace(`${files.allocation}: `, "")))));

const page = ({key}) =>
  h("iframe", {id: `page-${key}`, title: "The result", src: `runs/${key}/page/shown`, onload: fitFrame});

/** The frame grows with its page, so that there is one scroll bar. That page runs no script to say when. */
function fitFrame() {
  const frame = document.querySelector("iframe"), root = frame?.contentDocument?.documentElement;
  if (root) frame.style.height = `${root.offsetHeight + 1}px`;
}
setInterval(fitFrame, 200);
