// Draws every element under `root` that holds a figure.
function drawPlots(root) {
  const config = { responsive: true, displaylogo: false, modeBarButtons: [["resetViews", "toImage"]] };
  for (const element of root.querySelectorAll("[data-figure]")) {
    const figure = JSON.parse(element.dataset.figure);
    element.style.height = `${figure.layout.height}px`;
    Plotly.newPlot(element, figure.data, figure.layout, config);
  }
}
drawPlots(document);
