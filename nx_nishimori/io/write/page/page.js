"use strict";
// Users' text reaches the page only as text nodes, and Plotly only through `plain`.

const ROWS_AT_ONCE = 200, MOST_MARKED = 40, MOST_NAMED = 150, MOST_KINDS = 10;
const PLOTLY = {
  responsive: true, displaylogo: false, scrollZoom: true, doubleClick: "reset", showTips: false,
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
};
const byId = (id) => document.getElementById(id);
const study = JSON.parse(byId("data").textContent);
const view = { slice: null, columns: [], chosen: null, sortBy: 1, rising: true, rows: ROWS_AT_ONCE };

const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const count = (number) => number.toLocaleString("en");
const everyNode = () => [...view.slice.names.keys()];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const row = (cells, tag = "td") => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell ?? "")));
const note = (text) => element("p", { className: "note" }, text);
const nodeButton = (node) => element("button", { onclick: () => choose(node) }, view.slice.names[node]);

function showReport([title, report]) {
  const section = element("section", {}, element("h2", {}, title));
  if (typeof report === "string") {
    section.append(element("pre", {}, report));
  } else {
    const [verdict, [heading, ...rows], remainder, remarks] = report;
    const lines = (texts) => texts.filter(Boolean).map((text) => element("p", {}, text));
    const table = heading ? [element("table", {}, row(heading, "th"), ...rows.map((cells) => row(cells)))] : [];
    section.append(...lines(verdict), ...table, ...lines([remainder, ...remarks]));
  }
  byId("sections").append(section);
}

function showTimeline({ times, bands }) {
  byId("in-time").hidden = false;
  byId("time").append(...times.map((time, t) => new Option(time, t)));
  byId("time").onchange = (event) => showSlice(Number(event.target.value));
  const steps = [...times.keys()], ticks = steps.filter((t) => t % Math.ceil(times.length / 14) === 0);
  const traces = bands.map(({ name, colour, sizes }) => ({
    type: "bar", x: steps, y: sizes, name: plain(name), marker: { color: colour, line: { width: 0 } },
    hoverinfo: "text", hovertext: sizes.map((size, t) => plain(`${name}; ${size} nodes at ${times[t]}`)),
  }));
  Plotly.newPlot("timeline", traces, {
    barmode: "stack", bargap: 0, margin: { t: 10, b: 40 }, dragmode: false, yaxis: { title: { text: "nodes" } },
    xaxis: { tickvals: ticks, ticktext: ticks.map((t) => plain(times[t])) },
  }, { ...PLOTLY, scrollZoom: false, displayModeBar: false });
  byId("timeline").on("plotly_click", ({ points }) => showSlice(byId("time").value = points[0].x));
}

function showSlice(t) {
  const name = view.slice?.names[view.chosen], colourBy = byId("colour").value || study.colourBy;
  const slice = view.slice = study.slices[t];
  view.chosen = slice.names.includes(name) ? slice.names.indexOf(name) : null;
  view.columns = [
    { title: "node", values: slice.names },
    { title: "group", values: slice.group.map((group) => slice.groups[group][0]), order: slice.group },
    { title: "ties", values: slice.degree },
    ...slice.columns.map(([title, values]) => ({ title, values })),
  ];
  byId("colour").replaceChildren(...view.columns.slice(1).map(({ title }) => new Option(title)));
  byId("colour").selectedIndex = Math.max(view.columns.findLastIndex(({ title }) => title === colourBy) - 1, 0);
  byId("left-out").hidden = !slice.leftOut.length;
  byId("left-out").textContent =
    `The map and the table hold only ${slice.leftOut.join("; ")}. The findings and relations are of the whole network.`;
  showMap();
  showRelations();
  showNodes();
  showChosen();
}

// Each node's colour, and the key to them as [name, colour].
function colouring() {
  const { values, order } = view.columns[byId("colour").selectedIndex + 1], { kinds, none } = study.palette;
  const sizes = new Map();
  for (const value of order ?? values) if (value !== null) sizes.set(value, (sizes.get(value) ?? 0) + 1);
  const commonest = [...sizes].sort((a, b) => b[1] - a[1]).slice(0, kinds.length);
  if (order) {
    const key = commonest.map(([g, size]) => [`${view.slice.groups[g][0]} (${count(size)})`, view.slice.groups[g][1]]);
    return { colours: order.map((group) => view.slice.groups[group][1]), key };
  }
  const distinct = [...sizes.keys()];
  if (distinct.length > MOST_KINDS && distinct.every((value) => typeof value === "number")) {
    const low = Math.min(...distinct), high = Math.max(...distinct);
    const shade = (value) => value === null ? none : `hsl(210, 70%, ${85 - 65 * (value - low) / (high - low)}%)`;
    return { colours: values.map(shade), key: [low, high].map((value) => [String(value), shade(value)]) };
  }
  const colour = new Map(commonest.map(([value], rank) => [value, kinds[rank]]));
  const key = commonest.map(([value, size]) => [`${value} (${count(size)})`, colour.get(value)]);
  if (values.some((value) => !colour.has(value))) key.push(["other, or none", none]);
  return { colours: values.map((value) => colour.get(value) ?? none), key };
}

// A trace of the positive ties among these, and one of the negative.
function lines(ties, width, opacity) {
  const [sources, targets, , weights] = view.slice.ties;
  return [1, -1].map((sign) => {
    const own = ties.filter((tie) => Math.sign(weights[tie]) === sign);
    const [x, y] = view.slice.places.map((at) => own.flatMap((tie) => [at[sources[tie]], at[targets[tie]], null]));
    const line = { width, color: study.palette.signs[sign], dash: sign < 0 ? "4px,3px" : "solid" };
    return { x, y, mode: "lines", hoverinfo: "skip", line, opacity };
  });
}

function tiesOf(node) {
  const [sources, targets] = view.slice.ties;
  return node === null ? [] : [...sources.keys()].filter((tie) => sources[tie] === node || targets[tie] === node);
}

function matching() {
  const query = byId("search").value.trim().toLowerCase();
  return query ? everyNode().filter((node) => view.slice.names[node].toLowerCase().includes(query)) : null;
}

function showMap() {
  const { names, places: [x, y], degree, group, groups, drawn, ties } = view.slice, { colours, key } = colouring();
  const most = Math.max(1, ...degree), largest = Math.min(24, 3.5 + 110 / Math.sqrt(names.length));
  const nodes = {
    x, y, mode: "markers", hoverinfo: "text", hovertext: names.map((name, i) => `${plain(name)}<br>${groups[group[i]][0]}`),
    marker: { color: colours, size: degree.map((d) => largest * (0.45 + 0.55 * Math.sqrt(d / most))), opacity: 1, line: { width: 0 } },
  };
  const axis = (at) => ({ visible: false, range: [Math.min(...at) - 0.1, Math.max(...at) + 0.1] });
  Plotly.react("map", [...lines([...Array(drawn).keys()], 0.8, Math.min(0.7, 12 / Math.sqrt(drawn))), nodes], {
    showlegend: false, dragmode: "pan", hovermode: "closest", margin: { l: 0, r: 0, t: 0, b: 0 },
    xaxis: axis(x), yaxis: { ...axis(y), scaleanchor: "x" }, uirevision: study.slices.indexOf(view.slice) + 1,
  }, PLOTLY);
  byId("key").replaceChildren(...key.map(([name, colour]) =>
    element("span", {}, element("i", { style: `background: ${colour}` }), name)));
  byId("drawn").textContent = "Scroll to zoom in on the names, drag to move, and click a node for its ties. Larger nodes have more ties. " +
    (ties[3].some((weight) => weight < 0) ? "Grey ties are positive, and orange dashed ones negative. " : "") +
    (drawn < ties[0].length ? `Only ${count(drawn)} ties are drawn until you click.` : "");
  showMarks();
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS(byId("marks").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Names and the chosen node's ties lie over the map, as Plotly would draw every node again for them.
function showMarks() {
  const { names, places, ties: [sources, targets, , weights] } = view.slice, { layout, clientWidth, clientHeight } = byId("map");
  const [left, right] = layout.xaxis.range, [bottom, top] = layout.yaxis.range;
  const x = (node) => clientWidth * (places[0][node] - left) / (right - left);
  const y = (node) => clientHeight * (top - places[1][node]) / (top - bottom);
  const ties = tiesOf(view.chosen).map((tie) => shape("line", {
    x1: x(sources[tie]), y1: y(sources[tie]), x2: x(targets[tie]), y2: y(targets[tie]),
    stroke: study.palette.signs[Math.sign(weights[tie])], class: weights[tie] < 0 ? "negative" : "",
  }));
  const marked = [...(view.chosen === null ? [] : [view.chosen]), ...(matching() ?? []).slice(0, MOST_MARKED)];
  const rings = marked.map((node) => shape("circle", { cx: x(node), cy: y(node), r: 9 }));

  // Once few enough nodes are in view, each gets its name where there is room.
  const inView = everyNode().filter((node) => x(node) > 0 && x(node) < clientWidth && y(node) > 0 && y(node) < clientHeight);
  const others = inView.length > MOST_NAMED ? [] : inView.sort((a, b) => view.slice.degree[b] - view.slice.degree[a]);
  const placed = [], reach = (node) => 3.5 * names[node].length;
  for (const node of [...marked, ...others]) {
    const collides = (other) => Math.abs(y(node) - y(other)) < 12 && Math.abs(x(node) - x(other)) < reach(node) + reach(other);
    if (!placed.some(collides)) placed.push(node);
  }
  const texts = placed.map((node) => shape("text", { x: x(node), y: y(node) - 11, class: marked.includes(node) ? "marked" : "" }, names[node]));
  byId("marks").replaceChildren(...ties, ...rings, ...texts);
  byId("map").classList.toggle("behind", view.chosen !== null);
}

function choose(node) {
  view.chosen = node;
  showMarks();
  showChosen();
  byId("map").scrollIntoView({ block: "nearest" });
}

function showChosen() {
  const node = view.chosen, [sources, targets, defiant, weights] = view.slice.ties;
  if (node === null) return byId("chosen").replaceChildren(note("Click a node to see its ties."));
  const ties = tiesOf(node).sort((a, b) => defiant[b] - defiant[a] || weights[b] - weights[a]);
  const rows = ties.map((tie) => {
    const other = sources[tie] === node ? targets[tie] : sources[tie];
    return row([nodeButton(other), view.columns[1].values[other], weights[tie] + (defiant[tie] ? "\u00a0*" : "")]);
  });
  const facts = view.columns.slice(1).filter(({ values }) => values[node] !== null);
  byId("chosen").replaceChildren(
    element("h3", {}, view.slice.names[node]),
    element("p", {}, facts.map(({ title, values }, i) => i ? `${title}: ${values[node]}` : values[node]).join("; ")),
    note("A star marks a tie that is negative inside a group, or positive between two."),
    element("table", {}, row(["tied to", "in", "weight"], "th"), ...rows),
    element("button", { onclick: () => choose(null) }, "Clear"),
  );
}

function showRelations() {
  const { relations, groups } = view.slice;
  if (!relations) return byId("relations").replaceChildren();
  const { positive, negative, directed, of } = relations, names = positive.map((_, group) => groups[group][0]);
  const most = Math.max(1, ...positive.flat(), ...negative.flat()), signed = negative.flat().some(Boolean);
  const rows = positive.map((cells, a) => element("tr", {}, element("th", {}, names[a]), ...cells.map((friendly, b) => {
    const hostile = negative[a][b], net = friendly - hostile;
    const shade = `rgba(${net > 0 ? "31, 110, 180" : "213, 94, 0"}, ${0.6 * Math.sqrt(Math.abs(net) / most)})`;
    const counts = [friendly && (signed ? "+" : "") + count(friendly), hostile && `−${count(hostile)}`];
    return element("td", { style: `background: ${shade}` }, counts.filter(Boolean).join("  "));
  })));
  byId("relations").replaceChildren(
    element("h2", {}, "Relations"),
    note(`The number of ${signed ? "positive and negative " : ""}ties ${directed ? "from each row to each column" : "inside and between the groups"}` +
      (of > names.length ? `, for the ${names.length} largest of ${count(of)}.` : ".")),
    element("div", { className: "scrolls" }, element("table", {}, row(["", ...names], "th"), ...rows)),
  );
}

function showNodes() {
  const found = matching(), nodes = found ?? everyNode(), column = view.columns[view.sortBy] ?? view.columns[0];
  const keys = column.order ?? column.values, collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (a, b) => typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b);
  nodes.sort((a, b) => (keys[a] === null) - (keys[b] === null) || (view.rising ? 1 : -1) * compare(keys[a], keys[b]));
  const headings = view.columns.map(({ title }, place) => element("th", {
    ariaSort: place === view.sortBy ? (view.rising ? "ascending" : "descending") : "none",
    onclick() {
      Object.assign(view, { rising: place !== view.sortBy || !view.rising, sortBy: place });
      showNodes();
    },
  }, element("button", {}, title)));
  const rows = nodes.slice(0, view.rows).map((node) =>
    row([nodeButton(node), ...view.columns.slice(1).map(({ values }) => values[node])]));
  byId("nodes").replaceChildren(element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows));
  byId("more").hidden = nodes.length <= view.rows;
  byId("more").textContent = `Show more (${count(rows.length)} of ${count(nodes.length)})`;
  byId("matches").textContent = found ? `${count(found.length)} found. Press Enter for the ties of the first.` : "";
}

document.title = document.querySelector("h1").textContent = study.title;
byId("methods").textContent = study.methods;
study.sections.forEach(showReport);
if (study.timeline) showTimeline(study.timeline);
showSlice(0);
byId("map").on("plotly_click", ({ points }) => choose(points[0].pointNumber));
byId("map").on("plotly_afterplot", showMarks);
byId("map").on("plotly_relayouting", () => byId("marks").replaceChildren());
byId("colour").onchange = showMap;
byId("search").oninput = () => {
  showNodes();
  showMarks();
};
byId("search").onkeydown = (event) => {
  if (event.key === "Enter" && matching()?.length) choose(matching()[0]);
};
byId("more").onclick = () => {
  view.rows += 5 * ROWS_AT_ONCE;
  showNodes();
};
