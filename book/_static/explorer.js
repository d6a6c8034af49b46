// Sliders over results that a notebook computed. Nothing is modelled here: a slider picks a frame.
(() => {
  const library = new URL("../_libraries/plotly.min.js", document.currentScript.src);
  const DASHES = ["solid", "dash", "dot", "dashdot"];

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function draw(spec, panels, frame) {
    const dark = document.documentElement.dataset.theme === "dark";
    const ink = dark ? "#ced6dd" : "#222222";
    const axis = (text, log) => ({
      title: { text, standoff: 8 },
      type: log ? "log" : "linear",
      gridcolor: dark ? "#333a42" : "#e8e8e8",
      zerolinecolor: "#8a8a8a",
      exponentformat: "power",
      minorloglabels: "none",
      automargin: true,
      fixedrange: true,
    });
    panels.forEach((panel, index) => {
      const traces = frame.filter((line) => line.panel === index).map((line) => {
        const colour = spec.colours[line.series % spec.colours.length];
        return {
          x: line.x,
          y: line.y,
          name: spec.series[line.series],
          mode: "lines",
          line: {
            color: colour === "#222222" ? ink : colour,
            dash: DASHES[line.series % DASHES.length],
            width: 2.5,
          },
        };
      });
      const layout = {
        xaxis: axis(spec.xLabel, spec.logX),
        yaxis: { ...axis(spec.panels[index], spec.logY), range: spec.yRanges[index]?.slice() },
        font: { color: ink, size: 12 },
        showlegend: true,
        legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
        margin: { l: 10, r: 10, t: 30, b: 10 },
        paper_bgcolor: "transparent",
        plot_bgcolor: "transparent",
      };
      Plotly.react(panel, traces, layout, { displayModeBar: false, responsive: true });
    });
  }

  function start(script) {
    const spec = JSON.parse(script.textContent);
    const figure = document.getElementById(script.dataset.explorer);
    const still = figure.querySelector("img");
    const box = Object.assign(document.createElement("div"), { className: "explorer" });
    const picture = still.closest("a") || still;
    picture.classList.add("still"); // It is what gets printed.
    picture.after(box);

    const controls = add(box, "div", { className: "sliders" });
    const sliders = spec.sliders.map(({ label, stops, start }) => {
      const row = add(controls, "label", { textContent: `${label}: ` });
      const shown = add(row, "output");
      const input = add(row, "input", { type: "range", min: 0, max: stops.length - 1, value: start });
      input.setAttribute("aria-label", label);
      return { input, shown, stops };
    });
    const plots = add(box, "div", { className: "panels", role: "img", ariaLabel: still.alt });
    const panels = spec.panels.map(() => add(plots, "div"));

    function update() {
      for (const { input, shown, stops } of sliders) {
        shown.value = stops[input.value];
        input.setAttribute("aria-valuetext", shown.value);
      }
      draw(spec, panels, spec.frames[sliders.map(({ input }) => input.value).join()]);
    }
    controls.addEventListener("input", update);
    new MutationObserver(update).observe(document.documentElement, { attributeFilter: ["data-theme"] });
    update();
  }

  document.addEventListener("DOMContentLoaded", () => {
    const scripts = document.querySelectorAll("script[data-explorer]");
    // The library is large, so only pages with an explorer load it.
    if (scripts.length) add(document.head, "script", { src: library, onload: () => scripts.forEach(start) });
  });
})();
