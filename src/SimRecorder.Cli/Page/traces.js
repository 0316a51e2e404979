// Turns each kind of chart into Plotly's traces.

import { colourOf, palette, patternOf } from "./theme.js";

/** Plotly reads tags in labels, and %{...} in templates. */
export const plain = (text) => text.replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);

const digits = ":.6~g";
const ends = `%{customdata[0]${digits}} to %{customdata[1]${digits}}`;
const nameBeside = "<extra>%{fullData.name}</extra>";
const dashes = ["solid", "dash", "dot"];
const symbols = ["circle", "square", "diamond"];

/** The prefix is that of Plotly's names for the ends of the scale. */
const scale = ({ title, range }, prefix) => ({
  colorscale: "Viridis",
  colorbar: { title: { text: plain(title), side: "right" }, outlinewidth: 0 },
  ...(range && { [`${prefix}min`]: range[0], [`${prefix}max`]: range[1] }),
});

const named = (series, index) => ({
  name: plain(series.name ?? ""),
  showlegend: series.name !== undefined,
  legendgroup: `${index}`,
});

const place = (axis, side) => `${plain(axis.title)} %{${side}${axis.isDate || axis.names ? "" : ":.10~g"}}`;

/** For evenly spaced times, whether some are missing before each. */
function skips(time) {
  const milliseconds = (date) => Date.parse(date.includes(" ") ? `${date.replace(" ", "T")}Z` : date);
  const places = time.map((place) => (typeof place === "number" ? place : milliseconds(place)));
  const gaps = places.map((place, row) => place - places[row - 1]);
  const usual = gaps.slice(1).sort((left, right) => left - right)[Math.floor(gaps.length / 2) - 1];
  const isRegular = gaps.filter((gap) => Math.abs(gap - usual) < 0.15 * usual).length >= 0.8 * (gaps.length - 1);
  return gaps.map((gap) => isRegular && gap > 1.5 * usual);
}

/** Each step is drawn to its end, and a null breaks the line where there are no values. */
function outline({ time, until }) {
  const breaks = until ? time.map((start, row) => row > 0 && start !== until[row - 1]) : skips(time);
  const [x, rows] = [[], []];
  const add = (place, row) => x.push(place) && rows.push(row);
  time.forEach((start, row) => {
    if (breaks[row]) add(start, null);
    add(start, row);
    if (until) add(until[row], row);
  });
  return { x, rows };
}

/** A closed shape for each stretch in which both edges are known. */
function ribbon(x, low, high) {
  const shape = { x: [], y: [] };
  for (let start = 0, end = 0; end <= x.length; end++) {
    if (end < x.length && low[end] !== null && high[end] !== null) continue;
    const along = x.slice(start, end);
    if (along.length > 0) {
      shape.x.push(...along, ...along.toReversed(), null);
      shape.y.push(...high.slice(start, end), ...low.slice(start, end).reverse(), null);
    }
    start = end + 1;
  }
  return shape;
}

/** How many runs have not ended, against an axis of its own. */
const running = (x, y, series, index) => ({
  ...named(series, index),
  x,
  y,
  yaxis: "y2",
  showlegend: false,
  mode: "lines",
  line: { color: colourOf(index), width: 1.2, dash: "dot", shape: "hv" },
  hovertemplate: `%{y} still going${nameBeside}`,
});

function curve(chart, series, index) {
  const { x, rows } = outline(series.values);
  const valuesOf = (name) => rows.map((row) => series.values[name][row] ?? null);
  const [mean, sd, min, max, count] = ["mean", "sd", "min", "max", "count"].map(valuesOf);
  const beside = (sign) => mean.map((value, i) => (value === null || sd[i] === null ? null : value + sign * sd[i]));
  const hasSpread = min.some((least, i) => least !== max[i]);
  const colour = colourOf(index);
  const isAlone = (i) => mean[i] !== null && (mean[i - 1] ?? null) === null && (mean[i + 1] ?? null) === null;
  const spread = ` (${ends}, n = %{customdata[2]:.7~g})`;
  const line = {
    ...named(series, index),
    x,
    y: mean,
    customdata: mean.map((_, i) => [min[i], max[i], count[i]]),
    mode: mean.some((_, i) => isAlone(i)) ? "lines+markers" : "lines",
    marker: { size: mean.map((_, i) => (isAlone(i) ? 7 : 0)), line: { width: 0 } },
    line: { color: colour, width: x.length > 1000 ? 1.2 : 2, dash: patternOf(index, dashes), simplify: false },
    hovertemplate: `%{y${digits}}${hasSpread ? spread : ""}${nameBeside}`,
  };
  const lines = series.values.running ? [line, running(x, valuesOf("running"), series, index)] : [line];
  if (!hasSpread || chart.band === "none") return lines;

  const edges = series.values.low
    ? ["low", "high"].map(valuesOf)
    : chart.band === "sd"
      ? [beside(-1), beside(1)]
      : [min, max];

  // Its outline shows a peak that is narrower than a pixel.
  const band = {
    ...named(series, index),
    ...ribbon(x, ...edges),
    showlegend: false,
    mode: "lines",
    fill: "toself",
    fillcolor: `${colour}26`,
    line: { color: `${colour}80`, width: 0.7, simplify: false },
    hoverinfo: "skip",
  };
  return [band, ...lines];
}

function heatMap({ across, up, doubles, value, x, y }) {
  const cells = new Float64Array(Uint8Array.from(atob(doubles), (letter) => letter.charCodeAt(0)).buffer);
  const lineOf = (row) => Array.from(cells.subarray(row * across.length, (row + 1) * across.length));
  const z = up.map((_, row) => lineOf(row).map((cell) => (Number.isNaN(cell) ? null : cell)));
  const map = { type: "heatmap", x: across, y: up, z, hoverongaps: false };
  const hover = (text) => `${place(x, "x")}<br>${place(y, "y")}<br>${text}<extra></extra>`;
  if (!value.names)
    return [{ ...map, ...scale(value, "z"), hovertemplate: hover(`${plain(value.title)} %{z${digits}}`) }];

  const names = value.names.map(plain);
  const colours = names.map((_, i) => palette()[i]);
  const states = {
    ...map,
    zmin: -0.5,
    zmax: names.length - 0.5,
    colorscale: colours.flatMap((colour, i) => [i, i + 1].map((edge) => [edge / names.length, colour])),
    showscale: false,
    text: z.map((line) => line.map((code) => names[code] ?? "")),
    hovertemplate: hover("%{text}"),
  };
  const key = (name, i) => ({
    name,
    x: [null],
    y: [null],
    mode: "markers",
    showlegend: true,
    marker: { color: colours[i], symbol: "square", size: 13 },
  });
  return [states, ...names.map(key)];
}

/** The bars of one bin stand side by side, a little apart from those of the next. */
function share(bin, index, count) {
  const width = count === 1 ? bin : (0.85 * bin) / count;
  return { width, offset: width * (index - count / 2) };
}

export const traces = {
  // Every band lies under every line.
  curves(chart) {
    const all = chart.series.flatMap((series, index) => curve(chart, series, index));
    return [...all.filter((trace) => trace.fill), ...all.filter((trace) => !trace.fill)];
  },
  bars: (chart) =>
    chart.series.map((series, index) => ({
      ...named(series, index),
      ...series.values,
      type: "bar",
      ...(chart.width && share(chart.width, index, chart.series.length)),
      marker: {
        color: colourOf(index),
        pattern: { shape: patternOf(index, ["", "/", "."]) },
        line: { width: chart.series.length > 1 ? 0 : 0.5, color: "#80808080" },
      },
      customdata: series.values.x.map((x) => (chart.width ? [x - chart.width / 2, x + chart.width / 2] : [])),
      hovertemplate: `${chart.width ? ends : "%{x}"}: %{y:.10~g}${nameBeside}`,
    })),
  points(chart) {
    const count = chart.series.reduce((sum, series) => sum + series.values.x.length, 0);
    const key = chart.key ? `${plain(chart.key)} %{customdata}<br>` : "";
    const shade = chart.shade ? `<br>${plain(chart.shade.title)} %{marker.color${digits}}` : "";
    return chart.series.map((series, index) => ({
      ...named(series, index),
      x: series.values.x,
      y: series.values.y,
      customdata: series.values.key,
      mode: "markers",
      marker: {
        size: count > 1000 ? 4 : 7,
        opacity: 0.75,
        symbol: patternOf(index, symbols),
        ...(chart.shade ? { color: series.values.shade, ...scale(chart.shade, "c") } : { color: colourOf(index) }),
      },
      hovertemplate: `${key}${place(chart.x, "x")}<br>${place(chart.y, "y")}${shade}${nameBeside}`,
    }));
  },
  heatMap,
  estimates: (chart) =>
    chart.series.map((series, index) => {
      const { x, mean, low, high, runs } = series.values;
      const reach = (bounds) => bounds.map((end, i) => (end === null ? null : Math.abs(end - mean[i])));
      const interval = low.some((end) => end !== null) ? ` (${ends})` : "";
      return {
        ...named(series, index),
        x,
        y: mean,
        error_y: { array: reach(high), arrayminus: reach(low), symmetric: false, thickness: 1.5, width: 5 },
        customdata: x.map((_, i) => [low[i], high[i], runs[i]]),
        mode: chart.hasLines ? "lines+markers" : "markers",
        line: { color: colourOf(index), width: 1, dash: "dot" },
        marker: { color: colourOf(index), size: x.length > 100 ? 4 : 8, symbol: patternOf(index, symbols) },
        hovertemplate: `${place(chart.x, "x")}<br>%{y${digits}}${interval}<br>Runs: %{customdata[2]}${nameBeside}`,
      };
    }),
};
