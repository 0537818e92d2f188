// Response curves and heat maps, for sweeps and searches alike. A setting is
// {name, values: {key: value}, estimate(metric), sound}; one that is not sound is drawn hollow.
/* global d3, el, refill, section, figure, note, controls, choice, table, barPlot, xyChart, isNumber,
   percent, rough, sentenceCase, paretoFigure, GREY */
/* exported responseFigures, sweepSection */
'use strict';

const HOURS_IN = { s: 1 / 3600, min: 1 / 60, h: 1, hour: 1, d: 24, day: 24, week: 168, year: 8766 };
const MAX_CURVES = 8;
const MAX_HEAT_CELLS = 12;

// A key as an axis: numbers, amounts of one unit, durations, or else a list of levels.
function keyAxis(key, settings) {
  const levels = [...new Set(settings.map(setting => setting.values[key]))];
  const parse = level => /^(-?[\d.]+(?:e[-+]?\d+)?)\s*([a-z%]*)$/.exec(level) || [null, NaN, ''];
  const units = new Set(levels.map(level => parse(level)[2]));
  const inHours = unit => HOURS_IN[unit] || HOURS_IN[unit.replace(/s$/, '')] || (unit === '' ? 1 : NaN);
  const amount = level => Number(parse(level)[1]) * (units.size > 1 ? inHours(parse(level)[2]) : 1);
  if (!levels.every(level => isNumber(amount(level)))) {
    return { key, title: key, levels, count: levels.length, at: setting => levels.indexOf(setting.values[key]) };
  }
  const unit = units.size > 1 ? 'hours' : [...units][0];
  return {
    key,
    title: unit ? `${key} (${unit})` : key,
    count: levels.length,
    at: setting => amount(setting.values[key]),
  };
}

function groupedBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) || groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return [...groups];
}

function responseFigure(settings, axes, axis, metric, limits) {
  const pointOf = setting => {
    const [mean, half] = setting.estimate(metric);
    return { x: axis.at(setting), y: mean * metric.scale, half: half * metric.scale, name: setting.name };
  };
  const others = axes.filter(other => other !== axis);
  const groups = groupedBy(settings, setting =>
    others.map(({ key }) => `${key === 'case' ? '' : `${key.split('.').pop()} `}${setting.values[key]}`).join(', '),
  );
  const asCurves = groups.length <= MAX_CURVES && groups.length < settings.length;
  // Curves are not cases, so they take no case's colour.
  const shade = i => d3.color(d3.interpolateCividis(groups.length > 1 ? (0.8 * i) / (groups.length - 1) : 0.1)).hex();
  const unsound = settings.filter(setting => !setting.sound);
  const series = asCurves
    ? groups.map(([label, own], i) => ({
        label: label || metric.label,
        colour: shade(i),
        style: i,
        dots: true,
        size: 2.5,
        points: own.map(pointOf).sort((a, b) => a.x - b.x),
      }))
    : [
        {
          label: 'Settings',
          colour: shade(0),
          line: false,
          dots: true,
          size: 2.5,
          points: settings.filter(setting => setting.sound).map(pointOf),
        },
      ];
  if (unsound.length > 0) {
    series.push({
      label: 'Ruled out',
      colour: GREY,
      line: false,
      dots: true,
      hollow: true,
      size: asCurves ? 6 : 3,
      points: unsound.map(pointOf),
    });
  }
  const best = settings
    .slice()
    .sort((a, b) => b.sound - a.sound || (metric.maximize ? -1 : 1) * (pointOf(a).y - pointOf(b).y))[0];
  const among = !best.sound ? ', though all are ruled out' : unsound.length > 0 ? ' of those not ruled out' : '';
  const level = new Set(settings.map(setting => pointOf(setting).y)).size === 1;
  return figure(
    level
      ? `${metric.label} does not move with ${axis.key}`
      : `${metric.label} is ${metric.maximize ? 'highest' : 'lowest'} at ${axis.key} = ${best.values[axis.key]}`,
    [
      asCurves ? 'Means, with 95% bands.' : 'A dot for each setting; the other keys vary too.',
      ` The title names the ${metric.maximize ? 'highest' : 'lowest'} mean${among}; a near one may be as good.`,
    ],
    xyChart(
      series,
      axis,
      { title: metric.title },
      {
        marks: limits
          .filter(limit => limit.metric === metric.name)
          .map(limit => ({ y: limit.bound * metric.scale, text: 'limit' })),
      },
    ),
  );
}

// An axis with many values is cut into ranges.
function cellsOf(axis, settings) {
  const values = [...new Set(settings.map(axis.at))].sort((a, b) => a - b);
  if (axis.levels || values.length <= MAX_HEAT_CELLS) {
    return {
      labels: values.map(value => String(settings.find(setting => axis.at(setting) === value).values[axis.key])),
      of: setting => values.indexOf(axis.at(setting)),
    };
  }
  const edges = d3.scaleLinear().domain(d3.extent(values)).nice(7).ticks(7);
  return {
    labels: d3.pairs(edges, (from, to) => `${rough(from)}–${rough(to)}`),
    of: setting => d3.bisectRight(edges, axis.at(setting), 1, edges.length - 1) - 1,
  };
}

function heatFigure(settings, across, down, metric, subject) {
  const [columns, rows] = [across, down].map(axis => cellsOf(axis, settings));
  const cells = new Map(
    groupedBy(settings, setting => `${rows.of(setting)} ${columns.of(setting)}`).map(([at, own]) => [
      at,
      { mean: d3.mean(own, setting => setting.estimate(metric)[0]), sound: own.some(setting => setting.sound) },
    ]),
  );
  const [least, most] = d3.extent([...cells.values()], cell => cell.mean);
  const paint = cell => {
    const depth = (cell.mean - least) / (most - least) || 0;
    return el(
      'span.heat',
      { style: `background:${d3.interpolateBlues(0.05 + 0.9 * depth)};color:${depth > 0.6 ? '#fff' : 'inherit'}` },
      metric.plain(cell.mean),
      !cell.sound && ' ⚠',
    );
  };
  return figure(
    `${subject}${metric.label} runs from ${metric.amount(least)} to ${metric.amount(most)}`,
    `${metric.title}; darker is higher. ${across.title} runs across. ${cells.size < settings.length ? 'A cell is the mean of the settings in it. ' : ''}` +
      `${[...cells.values()].every(cell => cell.sound) ? '' : '⚠ marks those ruled out.'}`,
    el(
      'div.heat-map',
      table(
        'Heat map',
        [down.title, ...columns.labels],
        rows.labels.map((label, row) => [
          label,
          ...columns.labels.map((_, column) => cells.has(`${row} ${column}`) && paint(cells.get(`${row} ${column}`))),
        ]),
      ),
    ),
  );
}

// A mean over the named cases would describe none of them, so each gets its own map.
function heatFigures(settings, across, down, metric) {
  const apart = ![across.key, down.key].includes('case');
  const groups = groupedBy(settings, setting => apart && setting.values.case);
  return groups.map(([name, own]) => heatFigure(own, across, down, metric, groups.length > 1 ? `${name}: ` : ''));
}

// `metrics` have their notation, and `maximize` where more is better.
function responseFigures(all, metrics, limits = []) {
  const axes = Object.keys(all[0].values)
    .map(key => keyAxis(key, all))
    .filter(axis => axis.count > 1)
    .sort((a, b) => b.count - a.count);
  if (axes.length === 0) return null;
  const state = { metric: metrics[0], across: axes[0], down: axes[1] };
  const body = el('div');
  const update = change => {
    const { metric, across, down } = Object.assign(state, change);
    const settings = all.filter(setting => isNumber(setting.estimate(metric)[0]));
    const curved = axes.filter(axis => axis.key !== 'case' || axes.length === 1);
    refill(
      body,
      settings.length === 0
        ? note('No setting has this figure.')
        : [
            el(
              curved.length > 1 ? 'div.pair' : 'div',
              curved.map(axis => responseFigure(settings, axes, axis, metric, limits)),
            ),
            down && heatFigures(settings, across, down, metric),
          ],
    );
  };
  update({});
  const keys = axes.length > 2 ? axes.map(axis => axis.key) : [];
  return [
    controls(
      choice(
        'Response',
        metrics.map(metric => metric.title),
        0,
        i => update({ metric: metrics[i] }),
      ),
      choice('Heat map across', keys, 0, i => update({ across: axes[i] })),
      choice('Heat map down', keys, 1, i => update({ down: axes[i] })),
    ),
    body,
  ];
}

function sensitivityFigure(run, metric) {
  const found = metric && run.sensitivity && run.sensitivity[metric.name];
  if (!found || found.inputs.length < 2 || !found.inputs[0].clear) return null;
  return figure(
    `${found.inputs[0].input} matters most to ${sentenceCase(metric.label)}`,
    `From a rank regression, which explains ${percent(found.r_squared)} of the variation.`,
    barPlot(
      found.inputs.map(({ input, explained }) => [input, 100 * explained, percent(explained)]),
      'Variation explained by this key alone (%)',
      '#1f3a56',
    ),
  );
}

function sweepSection(run) {
  if (!run.cases[0].family || !run.several) return null;
  const settings = run.cases.map(one => ({
    name: one.name,
    values: { case: one.family, ...one.factors },
    sound: !one.backlog_grows,
    estimate: metric => run.estimate(one, metric.name),
  }));
  const goals = run.leaders.map(({ metric, maximize }) => ({ ...run.metric(metric), maximize }));
  const menu = [
    ...goals,
    ...[...new Set([...run.headlines, ...run.metrics])].filter(
      metric => !goals.some(goal => goal.name === metric.name),
    ),
  ];
  return section(
    'sweep',
    'The sweep',
    settings.some(setting => !setting.sound) &&
      note('A setting is ruled out if its fleet does not keep up with the freight.'),
    responseFigures(settings, menu),
    sensitivityFigure(run, goals[0]),
    paretoFigure(settings, goals),
  );
}
