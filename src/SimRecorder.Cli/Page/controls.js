// Builds the controls that the server lists. Each kind gives its elements, and a function that updates them.

import { change } from "./address.js";
import { byId, element, fill } from "./dom.js";

// These are of one table, and mean nothing in the next.
const ofTable = {
  column: "",
  by: "",
  x: "",
  y: "",
  colour: "",
  time: "",
  keys: "",
  rows: "",
  first: "",
  start: "",
  filter: "",
};
const ofClock = { from: "", to: "", at: "", warmup: "" };
const resets = { table: { ...ofTable, ...ofClock, outcome: "", all: "" }, time: ofClock, column: { cell: "" } };

const set = (name, value) => change({ ...resets[name], [name]: value });

function select(name, choicesOf) {
  const input = element("select", { onchange: () => set(name, input.value) });
  const update = (control, columns) => {
    fill(input, choicesOf(control, columns), (choice) => element("option", { value: choice.value }, choice.text));
    if (input.value !== control.value) input.value = control.value;
  };
  return { input, update };
}

function text(name) {
  // A blank one must differ from the default, which may not be blank.
  const input = element("input", {
    type: "text",
    onchange: () => set(name, input.value || (name === "keys" ? " " : "")),
  });
  const update = (control) => {
    input.placeholder = control.hint ?? "";

    // Only when it changes, or a live run would wipe out what is being typed.
    if (input.defaultValue !== control.value) input.value = input.defaultValue = control.value;
  };
  return { input, update };
}

const kinds = {
  choice: (name) => select(name, (control) => control.choices),
  column: (name) =>
    select(name, (control, columns) => [
      ...control.choices,
      ...columns.filter((column) => column.suits.includes(control.accepts)).map((column) => column.name),
    ]),
  text,
  check(name) {
    const input = element("input", { type: "checkbox", onchange: () => set(name, input.checked ? "yes" : "no") });
    return { input, update: (control) => (input.checked = control.value === "yes") };
  },
  slider(name) {
    let stops = [];
    const output = element("output");
    const input = element("input", { type: "range", min: 0 });
    const short = (time) => (/^-?\d+\.\d{9}/.test(time) ? `${Number(Number(time).toPrecision(9))}` : time);
    const label = () => (output.value = input.ariaValueText = short(stops[input.value]));
    input.oninput = () => {
      label();

      // At its end, it keeps up with a live run.
      change({ [name]: input.value === input.max ? "" : stops[input.value] }, { isPassing: true });
    };
    const update = (control, _, isCurrent) => {
      if (!isCurrent && stops.length > 0) return;
      stops = control.stops;
      input.max = stops.length - 1;
      input.value = stops.indexOf(control.value);
      label();
    };
    return { input, more: [output], update };
  },
  pager(name, { choices }) {
    const { input, update } = text(name);
    const buttons = choices.map((move) => element("button", { type: "button" }, move.text));
    const updateAll = (control) => {
      update(control);
      control.choices.forEach((move, i) => {
        buttons[i].ariaDisabled = move.value === "";
        buttons[i].onclick = () => move.value && set(name, move.value);
      });
    };
    return { input, more: buttons, update: updateAll };
  },
};

const built = new Map();

function build(control) {
  const key = `${control.kind} ${control.name}`;
  if (!built.has(key)) {
    const { input, more = [], update } = kinds[control.kind](control.name, control);
    Object.assign(input, { id: `control-${built.size}`, name: control.name });
    const label = element("label", { htmlFor: input.id });
    const parts = control.kind === "check" ? [input, label] : [label, input, ...more];
    built.set(key, { node: element("div", { className: `control ${control.kind}` }, ...parts), label, update });
  }
  return built.get(key);
}

/** isCurrent is false if the address has moved on since these controls were asked for. */
export function showControls(controls, columns, isCurrent) {
  const focused = document.activeElement;
  for (const panel of ["chart", "below", "filters", "data"]) {
    const own = controls.filter((control) => control.panel === panel);
    for (const control of own) {
      const { label, update } = build(control);
      label.textContent = control.label;
      update(control, columns, isCurrent);
    }
    const names = own.map((control) => `${control.kind} ${control.name}`);
    fill(byId(`panel-${panel}`), names, (_, i) => build(own[i]).node);
  }
  if (focused !== document.activeElement) focused.focus();
}
