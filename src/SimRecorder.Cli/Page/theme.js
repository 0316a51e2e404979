// Okabe and Ito's colours, which colour-blind readers tell apart. On a dark page, the two blues change places.
const light = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#F0E442"];
const dark = ["#56B4E9", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#0072B2", "#FFFFFF", "#F0E442"];

// The yellow is too faint for a line.
const lineColours = 7;

const system = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

export const palette = () => (root.dataset.theme === "dark" ? dark : light);

export const colourOf = (series) => palette()[series % lineColours];

/** The next of three patterns, each time the colours run out. */
export const patternOf = (series, patterns) => patterns[Math.floor(series / lineColours) % patterns.length];

export const pageColour = (name) => getComputedStyle(root).getPropertyValue(`--${name}`).trim();

export function startTheme(button, onChange) {
  const apply = (theme) => (root.dataset.theme = theme);
  const usual = () => localStorage.getItem("simrec-theme") ?? (system.matches ? "dark" : "light");
  apply(usual());
  system.onchange = () => onChange(apply(usual()));
  button.onclick = () => {
    localStorage.setItem("simrec-theme", root.dataset.theme === "dark" ? "light" : "dark");
    onChange(apply(usual()));
  };
}
