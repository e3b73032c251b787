// The frame around the three steps. The address says which one is shown, so the Back button works.

import {button, capital, h, patch} from "./dom.js";
import {settled} from "./messages.js";
import {result} from "./result.js";
import {resume} from "./runs.js";
import {ask, attempt, readingDone, reread} from "./server.js";
import {live, state} from "./state.js";
import {terms} from "./terms.js";
import {values} from "./values.js";

const STEPS = {values, terms, result};
const root = document.getElementById("app");
let step = "values", pressed = false, drawing = false;

function draw() {
  if (drawing) return queueMicrotask(draw); // removing a box that has the focus fires its change event
  drawing = true;
  const focused = document.activeElement;
  const tab = (name, at) =>
    h("a", {href: `#${name}`, "aria-current": name === step && "step"}, `${at + 1}. ${capital(name)}`);
  patch(root, [
    h("header", null, h("b", null, "certify"), h("nav", {"aria-label": "Steps"}, Object.keys(STEPS).map(tab))),
    live.problem && h("div", {id: "problem", className: "card bad", role: "alert"},
      h("p", null, live.problem.gone ? live.problem.message : capital(live.problem.message)),
      live.problem.gone && button("Try again", connect)),
    h("main", {id: `step-${step}`, "aria-busy": live.busy > 0 && "true"},
      h("h1", {tabIndex: -1}, capital(step)), live.setup && STEPS[step]()),
    h("footer", null, "Fair division with proof. This app runs on your computer, and sends nothing elsewhere."),
  ]);
  drawing = false;
  if (!focused.isConnected) root.querySelector("h1").focus({preventScroll: true});
}

/** Go to the step in the address, or to the earlier one that is not yet settled. */
async function navigate() {
  await readingDone();
  const wanted = Object.keys(STEPS).find(name => location.hash === `#${name}`) ?? "values";
  const blocked = wanted === "result" && !settled();
  step = !state.terms ? "values" : blocked ? (step === "values" ? step : "terms") : wanted;
  if (step !== wanted && !live.problem) history.replaceState(null, "", `#${step}`);
  document.title = `${capital(step)} · certify`;
  draw();
  root.querySelector("h1").focus({preventScroll: true});
  if (step !== wanted) return (root.querySelector("#messages .card") ?? root).scrollIntoView({block: "center"});
  scrollTo(0, 0);
  if (step === "result") await attempt(resume);
}

/** Show the control with this id, whichever step has it. */
async function reveal({detail: id}) {
  for (const name of [step, "terms", "values"]) {
    if (name !== step) {
      history.pushState(null, "", `#${name}`);
      await navigate();
    }
    const control = document.getElementById(id);
    if (!control) continue;
    control.closest("details")?.setAttribute("open", "");
    return (control.querySelector("summary") ?? control).focus();
  }
}

async function connect() {
  await reread(async () => live.setup = await ask("GET", "setup"));
  await navigate();
}

// Leaving a box reads the sheet again. If that moved a button while it is pressed, the click would be lost.
addEventListener("mousedown", event => pressed = Boolean(event.target.closest("a, button, summary, .tick")));
for (const type of ["mouseup", "dragend", "contextmenu"]) {
  addEventListener(type, () => pressed && setTimeout(() => {
    pressed = false;
    draw();
  }));
}
addEventListener("redraw", () => pressed || draw());
addEventListener("hashchange", navigate);
addEventListener("reveal", reveal);
for (const type of ["dragover", "drop"]) { // or a file that misses its place would replace the app
  addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
connect();
