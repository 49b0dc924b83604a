// Draws each element's data-chart with uPlot, and keeps it as wide as its panel.
(() => {
  const COLOURS = ["#1f62b0", "#e8820c", "#1f9150", "#d1242f", "#8250df", "#6b4423", "#18b8cf", "#ee6fc0", "#8b949e", "#b0b513"];
  const HEIGHT = 230;
  const DAY = 86400;
  const AXIS = { stroke: "#5b6675", grid: { stroke: "#eceff3", width: 1 }, ticks: { show: false } };

  const number = (value) => String(Number(value.toPrecision(4)));

  const money = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: Math.abs(value) < 1000 ? 2 : 0 });

  function dateLabel(seconds, step) {
    const parts = step >= 365 * DAY ? { year: "numeric" } : step >= 28 * DAY ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
    return new Date(seconds * 1000).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });
  }

  function seriesOf(one, index, format, pointSize) {
    const colour = one.style === "dashes" ? "#1c2430" : COLOURS[index % COLOURS.length];
    // Each round of the colours has dashes of its own, and hollow points of another size.
    const round = Math.floor(index / COLOURS.length);
    return {
      label: one.label,
      stroke: colour,
      width: one.style === "dashes" ? 1.2 : 1.6,
      dash: one.style === "dashes" ? [5, 4] : round ? [12 / round, 2 + round] : undefined,
      spanGaps: true,
      paths: one.style === "points" ? () => null : undefined,
      points: { show: one.style === "points" || one.style === "marked", size: pointSize + 2 * round, fill: round ? "#fff" : colour },
      value: (plot, value) => (value == null ? "" : format(value)),
    };
  }

  // Round values that suit the range: 1, 2, 5 across decades, and even steps within one.
  function logTicks(plot, axis, min, max) {
    const ticks = [];
    const steps = max / min > 3000 ? [1] : [1, 2, 5];
    for (let decade = 10 ** Math.floor(Math.log10(min)); decade <= max; decade *= 10) {
      ticks.push(...steps.map((step) => step * decade).filter((tick) => tick >= min && tick <= max));
    }
    if (ticks.length >= 3) return ticks.filter((tick, k) => k % Math.ceil(ticks.length / 8) === 0);
    const rough = (max - min) / 5;
    const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough);
    return Array.from({ length: 6 }, (_, k) => (Math.ceil(min / step) + k) * step).filter((tick) => tick <= max);
  }

  function draw(element) {
    const chart = JSON.parse(element.dataset.chart);
    const format = chart.percent ? (value) => number(100 * value) + "%" : chart.money ? money : number;
    const x = chart.time ? chart.x.map((day) => day * DAY) : chart.x;
    const logScale = { distr: 3, range: (plot, min, max) => [min / 1.04, max * 1.04] };
    const logAxis = { splits: logTicks, filter: (plot, ticks) => ticks };
    const wholeNumbers = { label: chart.xLabel, labelSize: 18, size: 28, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], values: (plot, ticks) => ticks.map(String) };
    const shares = { label: chart.xLabel, labelSize: 18, size: 28, values: (plot, ticks) => ticks.map(format) };
    const fromZero = { range: (plot, min, max) => [0, 1.08 * max] };
    const dates = { size: 28, incrs: [1, 2, 7, 14, 30, 60, 90, 180, 365, 730, 1825, 3650, 9125].map((days) => days * DAY), space: 70,
      values: (plot, ticks, axis, room, step) => ticks.map((seconds) => dateLabel(seconds, step)) };
    const plot = new uPlot({
      width: element.clientWidth || 400,
      height: HEIGHT,
      legend: { markers: { dash: (plot, index) => (plot.series[index].dash ? "dashed" : "solid") } },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: { x: { time: chart.time, ...(chart.logX && logScale), ...(chart.scatter && fromZero) }, y: chart.logY ? logScale : {} },
      axes: [
        { ...AXIS, ...(chart.time ? dates : chart.scatter ? shares : wholeNumbers), ...(chart.logX && logAxis) },
        { ...AXIS, size: chart.money ? 92 : 54, values: (plot, ticks) => ticks.map(format), ...(chart.logY && logAxis) },
      ],
      series: [
        { label: chart.xLabel, value: (plot, value) => (value == null ? "" : chart.time ? new Date(value * 1000).toISOString().slice(0, 10) : chart.scatter ? format(value) : value) },
        ...chart.series.map((one, index) => seriesOf(one, index, format, chart.scatter ? 11 : 5)),
      ],
    }, [x, ...chart.series.map((one) => one.y)], element);
    new ResizeObserver(() => {
      if (element.clientWidth && element.clientWidth !== plot.width) {
        requestAnimationFrame(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
      }
    }).observe(element);
  }

  document.querySelectorAll("[data-chart]").forEach(draw);
})();
