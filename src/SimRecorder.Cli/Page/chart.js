import { change, settings } from "./address.js";
import { byId, element } from "./dom.js";
import { pageColour } from "./theme.js";
import { plain, traces } from "./traces.js";

const node = byId("chart");
const config = {
  responsive: true,
  displaylogo: false,
  showTips: false,
  doubleClick: "autosize",
  modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]],
};

const narrowPixels = 640;

const padded = ([least, greatest]) => [least - 0.03 * (greatest - least), greatest + 0.03 * (greatest - least)];

function axisOf(axis, places) {
  const names = axis.names?.map(plain);
  const numbers = places.filter((place) => typeof place === "number");
  const isShort = numbers.length > 0 && numbers.every((place) => Math.abs(place - numbers[0]) < 6);
  return {
    title: { text: plain(axis.title), standoff: 10 },
    type: axis.isDate ? "date" : "linear",
    ...(names && { tickvals: names.map((_, i) => i), ticktext: names, range: [-0.5, names.length - 0.5] }),
    ...(axis.range && { range: padded(axis.range) }),
    ...(axis.isWhole && isShort && !axis.range && { dtick: 1 }),
    automargin: true,
    zeroline: false,
    separatethousands: !axis.isTime,
    exponentformat: "e",
    minexponent: 7,
    gridcolor: pageColour("rule"),
    linecolor: pageColour("edge"),
    showline: true,
  };
}

function layoutOf(chart, data) {
  const [xaxis, yaxis] = ["x", "y"].map((side) =>
    axisOf(
      chart[side],
      data.filter((trace) => !trace.yaxis).flatMap((trace) => trace[side]),
    ),
  );
  if (chart.window)
    Object.assign(xaxis, { range: chart.window, autorange: ["min", "max"][chart.window.indexOf(null)] ?? false });
  if (chart.kind === "heatMap")
    for (const axis of [xaxis, yaxis]) Object.assign(axis, { showgrid: false, constrain: "domain" });
  if (chart.isSpace) [xaxis.constrain, yaxis.constrain, yaxis.scaleanchor] = ["domain", "domain", "x"];
  const sets = new Set(data.flatMap((trace) => trace.x));
  if (chart.kind === "estimates" && sets.size <= 8 && !chart.x.names) xaxis.tickvals = [...sets];
  if (chart.startsAtTop)
    Object.assign(yaxis, yaxis.range ? { range: yaxis.range.reverse() } : { autorange: "reversed" });

  const isNarrow = node.clientWidth < narrowPixels;
  const runs = data.filter((trace) => trace.yaxis).flatMap((trace) => trace.y);
  const yaxis2 = runs.length > 0 && {
    ...axisOf({ title: "Runs still going (dotted)", isWhole: true }, [0, ...runs]),
    overlaying: "y",
    side: "right",
    rangemode: "tozero",
    showgrid: false,
  };

  // A zoom lasts through live updates and moves of the slider, but not into another chart.
  const others = settings();
  others.delete("at");
  return {
    title: {
      text: plain(chart.title),
      x: 0,
      xref: isNarrow ? "container" : "paper",
      font: { size: isNarrow ? 12 : 15 },
    },
    font: { family: "system-ui, sans-serif", size: 13, color: pageColour("ink") },
    paper_bgcolor: pageColour("paper"),
    plot_bgcolor: pageColour("paper"),
    margin: { t: 40, r: 16, b: 44, l: 56 },
    modebar: { bgcolor: pageColour("paper"), color: pageColour("edge"), activecolor: pageColour("ink") },
    legend: {
      itemsizing: chart.kind === "points" ? "constant" : "trace",
      tracegroupgap: 0,
      ...(yaxis2 && !isNarrow && { x: 1.08 }),
      ...(isNarrow && { orientation: "h", y: -0.25 }),
    },
    showlegend: data.some((trace) => trace.showlegend),
    hovermode: chart.kind === "curves" && chart.series.length <= 10 ? "x unified" : "closest",
    hoverlabel: { namelength: -1 },
    uirevision: `view ${others}`,
    xaxis,
    yaxis,
    ...(yaxis2 && { yaxis2 }),
  };
}

function tableOf({ title, start, columns, rows }) {
  const classOf = (i) => (columns[i].isNumber ? "number" : "");
  const heading = (column, i) => element("th", { scope: "col", className: classOf(i) }, column.name);
  const cell = (text, i) =>
    element("td", { className: `${classOf(i)} ${text === null ? "null" : ""}` }, text ?? "null");
  const line = (row, i) => element("tr", {}, element("th", { scope: "row" }, `${start + i + 1}`), ...row.map(cell));
  return element(
    "table",
    {},
    element("caption", {}, title),
    element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "#"), ...columns.map(heading))),
    element("tbody", {}, ...rows.map(line)),
  );
}

// Curves are asked for again, in more detail. Other charts have all their points already.
function zoomInTime(event) {
  if (event["xaxis.autorange"] === true) return change({ from: "", to: "" });
  if (!Object.keys(event).some((key) => key.startsWith("xaxis.range"))) return;

  // To about a pixel.
  const [from, to] = node.layout.xaxis.range;
  const decimals = Math.min(100, Math.max(0, Math.ceil(3 - Math.log10(to - from))));
  const short = (time) => (typeof time === "number" ? `${Number(time.toFixed(decimals))}` : time);
  change({ from: short(from), to: short(to) });
}

export async function showChart(chart) {
  const isTable = chart?.kind === "table";
  byId("table").hidden = !isTable;
  node.hidden = byId("save-png").hidden = byId("save-svg").hidden = !chart || isTable;
  byId("save-csv").textContent = isTable ? "Save these rows as CSV" : "Save CSV";
  if (isTable) byId("table").replaceChildren(tableOf(chart));
  if (node.hidden) return Plotly.purge(node);

  const data = traces[chart.kind](chart);
  node.ariaLabel = chart.title;
  await Plotly.react(node, data, layoutOf(chart, data), config);
  node.removeAllListeners("plotly_relayout");
  if (chart.kind === "curves") node.on("plotly_relayout", zoomInTime);
}

export const savePicture = (format, filename) =>
  Plotly.downloadImage(node, {
    format,
    filename,
    width: node.clientWidth,
    height: node.clientHeight,
    scale: format === "png" ? 2 : 1,
  });
