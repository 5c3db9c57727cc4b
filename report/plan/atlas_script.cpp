#include "muster/report/plan/atlas.hpp"

namespace muster::report {

const std::string_view atlas_style = R"css(
.atlas { display: grid; grid-template-columns: minmax(0, 3fr) minmax(220px, 1fr); gap: 12px 14px; }
.view { position: relative; padding-top: 38px; border: 1px solid var(--line); border-radius: 8px; overflow: hidden; user-select: none; touch-action: pan-y; }
.view svg { width: 100%; box-shadow: 0 -1px var(--line); }
.zoomed .view { cursor: grab; touch-action: none; }
.view [data-link] { cursor: pointer; }
.view [data-link].lit path { stroke-width: 3.5; }
.view .faded { opacity: 0.06; }
.zoom { position: absolute; top: 4px; right: 4px; display: flex; gap: 4px; }
.zoom button { min-width: 30px; }
.atlas aside { position: relative; min-height: 220px; }
.atlas aside > * { position: absolute; inset: 0; overflow: auto; }
.moment, .playing .picker, .playing .marks, .zoomed .names { display: none; }
.playing .moment { display: block; font-size: 13px; }
.playing .routes { opacity: 0.13; pointer-events: none; }
.moment h3 { margin: 12px 0 4px; font-size: 12px; color: var(--soft); letter-spacing: 0.04em; text-transform: uppercase; }
.moment h3:first-child { margin-top: 0; }
.moment > div { margin-bottom: 7px; padding-left: 8px; border-left: 3px solid var(--line); line-height: 1.35; overflow-wrap: anywhere; }
.moment i { margin-right: 4px; color: var(--soft); font-style: normal; }
.moment small { display: block; color: var(--soft); font-size: 12px; }
.moment span { display: inline-block; margin: 2px 3px 0 0; padding: 0 6px; border-radius: 4px; background: #e9eef5; font-size: 12px; cursor: pointer; }
.player { grid-column: 1 / -1; display: flex; align-items: flex-start; gap: 12px; }
.player .play { width: 74px; border-color: var(--accent); background: var(--accent); color: #fff; }
.player output { width: 155px; padding-top: 3px; font-weight: 600; font-variant-numeric: tabular-nums; white-space: nowrap; }
.track { flex: 1; }
.track input { display: block; width: 100%; margin: 6px 0 2px; accent-color: var(--accent); }
.track div { position: relative; height: 16px; margin: 0 8px; color: var(--soft); font-size: 11px; }
.track span { position: absolute; transform: translateX(-50%); white-space: nowrap; }
@media (max-width: 800px) { .atlas { display: block; } .atlas aside { margin: 10px 0; } .player { flex-wrap: wrap; } .track { flex-basis: 60%; } .track span:nth-child(even) { display: none; } }
@media print { .atlas { display: block; } .zoom, .player, .atlas aside { display: none; } }
)css";

// The picture is complete without this. Zooming moves its curves and its pinned groups, so that lines and symbols keep
// their size. It uses highlight() of the page's own script.
const std::string_view atlas_script = R"js(
const atlas = document.querySelector(".atlas"), find = selector => atlas.querySelector(selector);
const data = JSON.parse(atlas.dataset.plan), [width, height] = data.size, svg = find("svg");
const nodes = data.nodes.map(([name, spot, place, major]) => ({name, spot, place, major}));
const links = data.links.map(([curve, closed]) => ({curve, closed}));
const convoys = data.convoys.map(([name, origin, destination]) => ({name, origin, destination, trips: []}));
const trips = data.trips.map(([depart, arrive, from, to, link, colour, vehicles, aboard]) => {
  const spot = nodes[from].spot, curve = links[link]?.curve ?? [spot, spot, spot];
  return {depart, arrive, from, to, colour, vehicles, aboard, curve: nodes[from].place < nodes[to].place ? curve : [...curve].reverse()};
});
for (const trip of trips) for (const id of trip.aboard) convoys[id].trips.push(trip);

function add(parent, tag, attributes = {}, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  element.textContent = text;
  return element;
}
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const between = (a, b, share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
const path = ([from, control, to]) => `M${from} Q${control} ${to}`;

// Zooming and panning. A point p of the picture is shown at scale * p + shift.
let scale = 1, shift = [0, 0];
const shown = ([x, y]) => [scale * x + shift[0], scale * y + shift[1]];
const network = find(".network");
add(add(svg, "clipPath", {id: "map-frame"}), "rect", {width, height});
network.setAttribute("clip-path", "url(#map-frame)");
const curves = [...network.querySelectorAll("path")].map(element => [element, element.getAttribute("d").split(" ").map(point => point.replace(/[MQ]/, "").split(",").map(Number))]);
const pins = [...network.querySelectorAll("[data-pin]")].map(element => [element, element.dataset.pin.split(" ").map(Number)]);
const trails = network.insertBefore(add(network, "g", {fill: "none", "stroke-linecap": "round"}), find(".marks"));
const names = add(network, "g", {class: "zoomed-names", "text-anchor": "middle", "paint-order": "stroke"});
const markers = add(network, "g", {class: "markers", "text-anchor": "middle", "font-size": 11, "font-weight": 600});
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "600 12px Helvetica, Arial, sans-serif";

// Each place in view gets the nearest free spot for its name, with a line to it if that is far.
function nameThePlaces() {
  const mostNames = 300, sides = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.8, 0.9], [-0.8, 0.9], [-0.8, -0.9], [0.8, -0.9]];
  const inView = ([x, y], [w, h]) => x >= w && x <= width - w && y >= h && y <= height - h;
  const places = nodes.filter((node, id) => node.place === id && inView(shown(node.spot), [0, 0])).sort((a, b) => b.major - a.major);
  const taken = nodes.map((node, id) => [shown(node.spot).map((value, i) => value + (node.place === id ? 0 : [10, -10][i])), [8, 8]]).filter(([at]) => inView(at, [-8, -8]));
  for (const node of places.slice(0, mostNames)) {
    const [x, y] = shown(node.spot), name = node.name.length > 40 ? node.name.slice(0, 39) + "\u2026" : node.name;
    const half = [ruler.measureText(name).width / 2 + 2, 7];
    const free = at => inView(at, half) && taken.every(([other, size]) => [0, 1].some(i => Math.abs(at[i] - other[i]) >= half[i] + size[i]));
    for (let reach = 12; reach < 110; reach += 16) {
      const at = sides.map(side => [x + side[0] * (half[0] + reach), y + side[1] * (half[1] + reach)]).find(free);
      if (!at) continue;
      taken.push([at, half]);
      if (reach > 12) add(names, "line", {x1: x, y1: y, x2: clamp(x, at[0] - half[0], at[0] + half[0]), y2: clamp(y, at[1] - half[1], at[1] + half[1]), stroke: "#1c2733", "stroke-width": 0.7});
      add(names, "text", {x: at[0], y: at[1] + 4, stroke: "#fff", "stroke-width": 3.5, ...node.major ? {"font-weight": 600} : {fill: "#5b6877"}}, name);
      break;
    }
  }
}

// Zooms by a factor around a point of the frame, and then moves by a step.
function look(factor, centre = [width / 2, height / 2], step = [0, 0]) {
  const next = clamp(scale * factor, 1, 500), slack = size => Math.min(next - 1, 1) * size / 3;
  shift = [0, 1].map(i => clamp(centre[i] - (centre[i] - shift[i]) * next / scale + step[i], data.size[i] * (1 - next) - slack(data.size[i]), slack(data.size[i])));
  scale = next;
  atlas.classList.toggle("zoomed", scale > 1);
  for (const [element, curve] of curves) element.setAttribute("d", path(curve.map(shown)));
  for (const [element, at] of pins) element.setAttribute("transform", `translate(${shown(at).map((value, i) => value - at[i])})`);
  names.replaceChildren();
  if (scale > 1) nameThePlaces();
  moveMarkers();
}

const view = find(".view"), pointers = new Map();
let dragged = 0;
function pointOf(event) {
  const box = svg.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top].map(value => value * width / box.width);
}
svg.addEventListener("wheel", event => {
  if (scale === 1 && event.deltaY >= 0) return;  // The page scrolls on.
  event.preventDefault();
  look(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1), -200, 200) / 400), pointOf(event));
}, {passive: false});
svg.addEventListener("dblclick", event => look(event.shiftKey ? 0.5 : 2, pointOf(event)));
svg.addEventListener("pointerdown", event => { if (event.button === 0) pointers.set(event.pointerId, pointOf(event)); dragged = 0; });
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, event => pointers.delete(event.pointerId));
addEventListener("pointermove", event => {
  const before = pointers.get(event.pointerId), after = pointOf(event);
  if (!before) return;
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]), other = [...pointers.values()].find(point => point !== before);
  pointers.set(event.pointerId, after);
  dragged += apart(before, after);
  if (other) look(apart(after, other) / Math.max(1, apart(before, other)), other);
  else look(1, after, [after[0] - before[0], after[1] - before[1]]);
});
svg.addEventListener("click", event => { if (dragged > 4) event.stopPropagation(); });
for (const [button, factor] of [[".in", 2], [".out", 0.5], [".fit", 0]]) find(button).addEventListener("click", () => look(factor));
view.addEventListener("keydown", event => {
  const factor = {"+": 2, "=": 2, "-": 0.5, "0": 0}[event.key];
  const step = scale > 1 && {ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60]}[event.key];
  if (event.ctrlKey || event.metaKey || (factor === undefined && !step)) return;
  event.preventDefault();
  look(factor ?? 1, undefined, step || undefined);
});

// Playing. `now` is in periods, and null while all routes are shown.
let now = null, timer = null, moving = [], standing = [];
const slider = find(".track input"), panel = find(".moment");
function when(period, weekday) {
  if (!data.clock) return `period ${period}`;
  const [day, date, month, , time] = new Date(1000 * (data.clock[0] + period * data.clock[1])).toUTCString().split(" ");
  return `${weekday ? day.slice(0, 3) + " " : ""}${Number(date)} ${month} ${time.slice(0, 5)}`;
}

function addLabel(ids, words, tip, colour, ink) {
  const marker = add(markers, "g", {"data-link": ids.join(" ")}), half = Math.max(9, ruler.measureText(words).width * 11 / 24 + 5);
  add(marker, "title", {}, `${tip}\n${ids.map(id => convoys[id].name).join(", ")}`);
  add(marker, "rect", {x: -half, y: -9, width: 2 * half, height: 18, rx: 9, fill: colour, stroke: "#fff", "stroke-width": 1.5});
  add(marker, "text", {y: 4, fill: ink}, words);
  return {marker, half};
}

function addEntry(title, detail, ids, colour) {
  const entry = add(panel, "div", {"data-link": ids.join(" "), style: colour ? `border-color: ${colour}` : ""});
  add(entry, "b", {}, title);
  if (detail) add(entry, "small", {}, detail); else add(entry, "br");
  for (const id of ids) {
    const chip = add(entry, "span", {"data-link": id}), name = convoys[id].name;
    if (Number(name.match(/\d*$/)[0]) !== id + 1) add(chip, "i", {}, id + 1);
    chip.append(name);
  }
}

// Makes the markers and the list, which stay the same throughout a period.
function showPeriod(period) {
  const underWay = trips.filter(trip => trip.depart <= period && period < trip.arrive).sort((a, b) => b.aboard.length - a.aboard.length);
  const loaded = underWay.filter(trip => trip.aboard.length > 0), waiting = new Map(), arrived = new Map();
  convoys.forEach((convoy, id) => {
    const last = convoy.trips.filter(trip => trip.depart <= period).pop(), at = last?.to ?? convoy.origin;
    if (convoy.trips.length === 0 || last?.arrive > period) return;
    const [group, place] = [at === convoy.destination ? arrived : waiting, nodes[at].place];
    group.set(place, [...group.get(place) ?? [], id]);
  });
  const way = trip => {
    const [from, to] = [trip.from, trip.to].map(node => nodes[nodes[node].place].name);
    return `${from === to ? "at " + from : from + " \u2192 " + to}, ${("until " + when(trip.arrive)).replaceAll(" ", "\u00a0")}`;
  };
  const heading = (words, groups) => groups.length > 0 && add(panel, "h3", {}, `${words}: ${new Set(groups.flat()).size}`);
  heading("Under way", loaded.map(trip => trip.aboard));
  for (const trip of loaded) addEntry(trip.vehicles, way(trip), trip.aboard, trip.colour);
  for (const [words, group, sign, colour, ink, side] of [["Waiting", waiting, "\u2016", "#dfe5ec", "#1c2733", -1], ["Arrived", arrived, "\u2713", "#d6efe3", "#14634b", 1]]) {
    heading(`${sign} ${words}`, [...group.values()]);
    for (const [place, ids] of group) {
      addEntry(nodes[place].name, "", ids);
      const {marker, half} = addLabel(ids, sign + ids.length, `${words} at ${nodes[place].name}`, colour, ink);
      standing.push({marker, spot: nodes[place].spot, offset: side * (half + 6)});
    }
  }
  for (const trip of underWay.reverse()) {
    const trail = add(trails, "path", {stroke: trip.colour, ...trip.aboard.length ? {"stroke-width": 3.5, "data-link": trip.aboard.join(" ")} : {"stroke-width": 1.5, "stroke-dasharray": "3 4"}});
    const numbers = trip.aboard.length > 4 ? `${trip.aboard.length} convoys` : trip.aboard.map(id => id + 1).join("+");
    const label = numbers ? addLabel(trip.aboard, numbers, `${trip.vehicles}\n${way(trip)}`, trip.colour, "#fff")
      : {marker: add(markers, "circle", {r: 4, fill: "#fff", stroke: trip.colour, "stroke-width": 2})};
    if (!numbers) add(label.marker, "title", {}, `${trip.vehicles}, empty\n${way(trip)}`);
    moving.push({...label, trail, trip});
  }
}

function moveMarkers() {
  const placed = [];
  for (const {marker, half, trail, trip} of [...moving].reverse()) {
    const [from, control, to] = trip.curve.map(shown), share = (now - trip.depart) / (trip.arrive - trip.depart);
    const bend = between(from, control, share), at = between(bend, between(control, to, share), share);
    trail.setAttribute("d", path([from, bend, at]));
    // Convoys at the same spot on different vehicles stack up, as far as a stack can be read.
    const covers = ([other, reach]) => Math.abs(at[0] - other[0]) < half + reach && Math.abs(at[1] - other[1]) < 12;
    for (let lifts = 0; half && lifts < 3 && placed.some(covers); ++lifts) at[1] -= 17;
    if (half) placed.push([at, half]);
    marker.setAttribute("transform", `translate(${at})`);
  }
  for (const {marker, spot, offset} of standing) marker.setAttribute("transform", `translate(${shown(spot)[0] + offset} ${shown(spot)[1]}) scale(0.85)`);
}

function goTo(time) {
  const period = Math.floor(time), fresh = time === null || now === null || period !== Math.floor(now);
  now = time;
  if (fresh) {
    for (const layer of [trails, markers, panel]) layer.replaceChildren();
    moving = [], standing = [];
    if (now !== null) showPeriod(period);
    atlas.classList.toggle("playing", now !== null);
    find(".stop").disabled = now === null;
    find("output").value = now === null ? "" : when(period, true);
    slider.value = period;
    slider.setAttribute("aria-valuetext", when(period));
    for (const sign of atlas.querySelectorAll("[data-closed]"))
      sign.style.display = now === null || links[sign.dataset.closed].closed.some(([first, last]) => first <= period && period <= last) ? "" : "none";
    for (const cursor of document.querySelectorAll("[data-cursor]")) {
      const [end, length] = cursor.dataset.cursor.split(" ").map(Number);
      cursor.setAttribute("visibility", now === null || period > end ? "hidden" : "visible");
      cursor.setAttribute("transform", `translate(${period / end * length})`);
    }
    highlight();
  }
  moveMarkers();
}

function play(on) {
  const secondsInAll = 40, end = Number(slider.max);
  clearInterval(timer);
  timer = null;
  find(".play").textContent = on ? "Pause" : "Play";
  if (!on) return;
  goTo(now === null || now >= end ? 0 : now);
  let last = performance.now();
  timer = setInterval(() => {
    const seconds = (performance.now() - last) / 1000;
    last = performance.now();
    goTo(Math.min(end, now + Math.min(seconds, 0.25) * find("select").value * Math.max(1, end / secondsInAll)));
    if (now >= end) play(false);
  }, 33);
}

if (slider) {
  find(".play").addEventListener("click", () => play(timer === null));
  find(".stop").addEventListener("click", () => { play(false); goTo(null); });
  slider.addEventListener("input", () => { play(false); goTo(Number(slider.value)); });
}
)js";

}  // namespace muster::report
