// Asks the server for the view whenever the address or the data has changed, and shows its replies.

import { change, linkTo, settings } from "./address.js";
import { savePicture, showChart } from "./chart.js";
import { showControls } from "./controls.js";
import { byId, element, fill, show } from "./dom.js";
import { startTheme } from "./theme.js";

const pollMilliseconds = 400;

// What the page has: the address and the version that it asked for, and the replies.
let shown = {};
let wake = () => {};

async function ask(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function showSource({ name, path, facts, runs, columns }, reply) {
  document.title = `${name} · simrec`;
  Object.assign(byId("name"), { textContent: name, title: path });
  show(byId("facts"), facts.join(" · "));
  byId("runs").hidden = !runs;
  [runs?.done, runs?.failed, runs?.left].forEach((count, i) => (byId("runs").children[i].style.flexGrow = count));

  fill(byId("columns"), columns, ({ name, type, role }) => {
    const button = element("button", { type: "button", value: name.value }, name.text);
    button.append(element("small", {}, role ? `${role} · ${type}` : type));
    button.onclick = () => chooseColumn(name.value);
    return element("li", {}, button);
  });
  const chosen = reply.controls.find((control) => control.name === "column")?.value;
  for (const button of byId("columns").querySelectorAll("button")) button.ariaPressed = button.value === chosen;
}

function chooseColumn(column) {
  const offers = (name) => shown.reply.controls.some((control) => control.name === name);
  if (offers("column")) change({ view: shown.reply.tab, column, cell: "" });
  else change(offers("y") ? { y: column } : { view: "histogram", column });
}

function showTabs({ tabs, tab }) {
  fill(byId("tabs"), tabs, ({ text }) => element("a", {}, text));
  tabs.forEach(({ value }, i) => {
    const link = byId("tabs").children[i];
    link.href = linkTo({ view: value, start: "" });
    link.ariaCurrent = value === tab ? "page" : null;
  });
}

async function showAll() {
  const { source, reply, query } = shown;
  showSource(source, reply);
  showTabs(reply);
  showControls(reply.controls, source.columns, query === `${settings()}`);
  show(byId("problem"), reply.problem);
  fill(byId("notes"), [...source.notes, ...reply.notes], (note) => element("li", {}, note));
  show(byId("estimates"), reply.chart?.table);
  show(byId("code"), reply.code);
  byId("program").hidden = byId("saving").hidden = !reply.chart;
  Object.assign(byId("save-csv"), { href: `numbers.csv?${query}`, download: `${fileName()}.csv` });
  await showChart(reply.chart);
}

const fileName = () => `${shown.source.name.replace(/\..*/, "")}-${shown.reply.tab}`;

async function update() {
  const version = await ask("version");
  const query = `${settings()}`;
  if (version === shown.version && query === shown.query) return;

  // Only what the user has asked for is announced, and not each update of a live run.
  document.body.ariaBusy = query !== shown.query;
  const [reply, source] = await Promise.all([ask(`chart?${query}`), ask(`source?${query}`)]);
  shown = { version, query, source, reply };
  await showAll();
  document.body.dataset.shows = query;
}

// One question at a time, so that a dragged slider skips the positions that it has passed.
async function follow() {
  for (;;) {
    const woken = new Promise((resolve) => (wake = resolve));
    try {
      await update();
    } catch (error) {
      const hasStopped = error instanceof TypeError && /fetch|load/i.test(error.message);
      show(byId("problem"), hasStopped ? "The viewer has stopped. Run simrec view again." : error.message);
      shown.version = undefined;
    }
    document.body.ariaBusy = false;
    await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, pollMilliseconds))]);
  }
}

startTheme(byId("theme"), () => shown.reply && showChart(shown.reply.chart));
byId("save-png").onclick = () => savePicture("png", fileName());
byId("save-svg").onclick = () => savePicture("svg", fileName());
addEventListener("hashchange", () => wake());
document.body.ariaBusy = true;
follow();
