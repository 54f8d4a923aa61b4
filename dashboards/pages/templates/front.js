// Shows the design that is picked on the front or in the list.
const front = document.getElementById("front");
const picker = document.getElementById("picker");
const solid = front.data.some((trace) => trace.type === "scatter3d");
const ring = { size: solid ? 12 : 24, symbol: "circle-open", color: "#1d2733", line: { width: 2 } };
Plotly.addTraces(front, {
  type: solid ? "scatter3d" : "scatter", mode: "markers", name: "Selected", hoverinfo: "skip", marker: ring, x: [], y: [],
});

function select(number) {
  const source = document.getElementById(`design${number}`);
  const content = source.content.cloneNode(true);
  for (const part of [...content.children]) {
    const place = document.getElementById(part.dataset.into);
    place.querySelectorAll(".plot").forEach((plot) => Plotly.purge(plot));
    place.replaceChildren(part);
    drawPlots(place);
  }
  picker.value = number;
  const [x, y, z] = JSON.parse(source.dataset.point);
  Plotly.restyle(front, { x: [[x]], y: [[y]], ...(solid && { z: [[z]] }) }, front.data.length - 1);
}

front.on("plotly_click", ({ points: [{ customdata }] }) => {
  // Redrawing a 3D scene inside its own click would fire the click again.
  if (customdata !== undefined && String(customdata) !== picker.value) setTimeout(() => select(customdata));
});
picker.addEventListener("change", () => select(picker.value));
if (picker.value) select(picker.value);
