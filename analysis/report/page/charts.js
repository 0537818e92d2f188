// Line, scatter and bar charts, by Chart.js.
/* global Chart, el, isNumber, rough */
/* exported xyChart, stackedBars, shorten */
'use strict';

const INK = '#1c2733';
const SETTLE_MS = 150;
const DASHES = [[], [7, 3], [2, 3], [10, 3, 2, 3]];
const POINT_STYLES = ['circle', 'rect', 'triangle', 'rectRot'];

Object.assign(Chart.defaults, {
  animation: false,
  responsive: false,
  maintainAspectRatio: false,
  color: '#4c5a68',
  borderColor: '#e6eaee',
  locale: 'en-US',
  devicePixelRatio: Math.max(2, window.devicePixelRatio),
});
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

// From the middle, since the names of a sweep's cases differ at both ends.
function shorten(text, most = window.innerWidth < 640 ? 44 : 70) {
  const letters = [...String(text)];
  const half = Math.floor((most - 1) / 2);
  return letters.length > most ? `${letters.slice(0, half).join('')}…${letters.slice(-half).join('')}` : String(text);
}

// Chart.js would follow every change of size at once. A screenshot of the whole page shrinks it for an instant,
// and would catch the charts blank.
function drawToFit(box, canvas, config, height) {
  Object.assign(canvas, { width: box.clientWidth, height });
  const chart = new Chart(canvas, config);
  const fit = () => box.clientWidth > 0 && box.clientWidth !== chart.width && chart.resize(box.clientWidth, height);
  let timer;
  new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(fit, SETTLE_MS);
  }).observe(box);
}

function chartBox(description, config, height) {
  const canvas = el('canvas', { role: 'img', 'aria-label': description });
  const box = el('div.chart', { style: `height:${height}px` }, canvas);
  // By then the box is in the page, and has a size.
  queueMicrotask(() => canvas.isConnected && drawToFit(box, canvas, config, height));
  return box;
}

// An axis is {title, min, max, zero, levels}. With `levels`, its values are places in that list.
function scaleOf({ title, min, max, zero, levels }) {
  const scale = { type: 'linear', title: { display: true, text: title }, min, max, beginAtZero: zero };
  if (!levels) return { ...scale, ticks: { maxTicksLimit: 7, maxRotation: 0, includeBounds: false } };
  return {
    ...scale,
    min: -0.5,
    max: levels.length - 0.5,
    afterBuildTicks: axis => {
      axis.ticks = levels.map((level, value) => ({ value }));
    },
    ticks: { callback: value => shorten(levels[value], 20) },
  };
}

// A mark is {x, to, text} for a band, or {x, text} or {y, text} for a rule.
function drawMarks(marks, { ctx, chartArea: area, scales: { x, y } }) {
  ctx.save();
  ctx.font = `11px ${Chart.defaults.font.family}`;
  ctx.strokeStyle = '#4c5a68';
  for (const mark of marks) {
    const upright = isNumber(mark.x);
    const left = upright ? Math.max(area.left, x.getPixelForValue(mark.x)) : area.left;
    const top = upright ? area.top : y.getPixelForValue(mark.y);
    if (left > area.right + 1 || top < area.top - 1 || top > area.bottom + 1) continue;
    ctx.fillStyle = '#1c273314';
    if (isNumber(mark.to)) {
      ctx.fillRect(left, top, Math.min(area.right, x.getPixelForValue(mark.to)) - left, area.height);
    } else {
      ctx.strokeRect(left, top, upright ? 0 : area.width, upright ? area.height : 0);
    }
    ctx.fillStyle = INK;
    const width = ctx.measureText(mark.text).width;
    ctx.fillText(
      mark.text,
      !upright || left + width + 4 > area.right ? (upright ? left : area.right) - width - 4 : left + 4,
      (upright ? area.bottom : Math.max(top, area.top + 16)) - 6,
    );
  }
  ctx.restore();
}

function datasetsOf({ label, colour, style = 0, points, line = true, dots = false, hollow, size = 3.5 }) {
  const own = {
    label: shorten(label),
    data: points,
    showLine: line,
    borderColor: colour,
    borderWidth: line ? 2 : 1.25,
    backgroundColor: hollow ? '#fff0' : colour,
    borderDash: DASHES[style % DASHES.length],
    pointStyle: dots ? POINT_STYLES[style % POINT_STYLES.length] : 'line',
    pointRadius: dots ? size : 0,
    pointHoverRadius: size + 2,
    clip: 8,
  };
  if (!line || !points.some(point => point.half > 0)) return [own];
  const edge = sign => ({
    data: points.map(({ x, y, half }) => ({ x, y: isNumber(y) ? y + sign * (half || 0) : null })),
    showLine: true,
    borderWidth: 0,
    pointRadius: 0,
    pointHoverRadius: 0,
    order: 1,
  });
  return [own, edge(-1), { ...edge(1), fill: '-1', backgroundColor: `${colour}26` }];
}

// A series is {label, colour, style, line, dots, points: [{x, y, half, name}]}; `half` gives a band.
function xyChart(series, x, y, { marks = [], height = 300, keyed = series.length > 1 } = {}) {
  const describe = ({ raw, dataset }) =>
    `${raw.name || dataset.label}: ${rough(raw.y)}` +
    `${raw.half > 0 ? ` ± ${rough(raw.half)}` : ''} at ${x.levels ? x.levels[raw.x] : rough(raw.x)}`;
  return chartBox(
    `${y.title} against ${x.title}`,
    {
      type: 'scatter',
      data: { datasets: series.flatMap(datasetsOf) },
      options: {
        scales: { x: scaleOf(x), y: scaleOf(y) },
        layout: { padding: { top: 4, right: 6 } },
        interaction: { mode: 'nearest', intersect: false },
        plugins: {
          legend: {
            display: keyed,
            position: 'bottom',
            onClick: null,
            labels: { usePointStyle: true, boxHeight: 7, filter: item => item.text !== undefined },
          },
          tooltip: { filter: item => item.dataset.label !== undefined, callbacks: { label: describe } },
        },
      },
      plugins: [{ id: 'marks', beforeDatasetsDraw: chart => drawMarks(marks, chart) }],
    },
    height,
  );
}

// A part is {label, colour, values}, with a value for each name.
function stackedBars(names, parts, title) {
  const narrow = window.innerWidth < 640;
  return chartBox(
    title,
    {
      type: 'bar',
      data: {
        labels: names.map(name => shorten(name, narrow ? 21 : 60)),
        datasets: parts.map(({ label, colour, values }) => ({
          label,
          data: values,
          backgroundColor: colour,
          borderColor: '#fff',
          borderWidth: { right: 1 },
        })),
      },
      options: {
        indexAxis: 'y',
        scales: {
          x: { ...scaleOf({ title, zero: true }), stacked: true },
          y: { stacked: true, grid: { display: false }, ticks: { autoSkip: false, color: INK } },
        },
        plugins: { legend: { position: 'top', align: 'start', onClick: null, labels: { boxWidth: 12 } } },
      },
    },
    30 * names.length + (narrow ? 130 : 90),
  );
}
