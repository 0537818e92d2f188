// Retention, and the break-even. A break-even is the JSON of `tlsim breakeven`.
/* global d3, el, section, figure, warning, xyChart, notation, isNumber, number, percent, plural, rough,
   PALETTE */
/* exported turnoverSection, breakevenPage */
'use strict';

const FEW_QUITS = 20;

function retentionFigure(run) {
  const cases = run.featured.filter(one => one.profile.retention);
  if (cases.length === 0) return null;
  const points = one => one.profile.retention.points.filter(Boolean);
  const day = Math.min(
    365,
    d3.min(cases, one => d3.max(points(one), point => point[0])),
  );
  const kept = d3.extent(cases, one => points(one).find(point => point[0] === day)[1]).map(percent);
  const quits = [...new Set(d3.extent(cases, one => one.profile.retention.quits).map(count => number(count)))];
  return figure(
    d3.min(cases, one => one.profile.retention.quits) < FEW_QUITS
      ? 'Too few drivers quit in one replication to say how long they stay'
      : `${[...new Set(kept)].join(' to ')} of new drivers stay ${day === 365 ? 'a year' : plural(day, 'day')}`,
    `Kaplan–Meier estimates from ${quits.join(' to ')} quits, warm-up included, with 95% bands. ${run.sample(cases)}`,
    xyChart(
      cases.map(one => ({
        label: one.name,
        colour: one.colour,
        style: one.style,
        points: points(one).map(([x, share, error]) => ({ x, y: 100 * share, half: 196 * error })),
      })),
      { title: 'Days since hiring', min: 0, max: 730 },
      { title: 'Drivers still there (%)', min: 0, max: 100 },
      { height: 340 },
    ),
  );
}

function leverOf({ vary, comparisons }) {
  const unit = comparisons[0].points[0].cost_difference.unit;
  if (vary === 'turnover.cost_per_quit') {
    const { amount } = notation({ unit, money: true }, [100]);
    return { unit, title: `Cost of a quit (${unit})`, at: value => `${amount(value)} a quit` };
  }
  return vary === 'turnover.effect_scale'
    ? {
        unit,
        title: 'Turnover effects, as a multiple of the scenario’s',
        at: value => `${rough(value)} times the scenario’s turnover effects`,
      }
    : { unit, title: `${vary} (log of the hazard ratio)`, at: value => `${vary} = ${rough(value)}` };
}

function crossingWords(comparison, lever) {
  const { case: name, baseline, breakevens, points } = comparison;
  const extra = points.map(point => point.cost_difference.mean);
  if (breakevens.length === 0) {
    const clear = comparison.spans.every(span => span.cheaper);
    return extra.every(value => value === 0)
      ? `${name} and ${baseline} cost the same throughout`
      : `${name} costs ${d3.sum(extra) > 0 ? 'more' : 'less'} than ${baseline} over the whole range` +
          (clear ? '' : ' on average, though in some or all of it that may be chance');
  }
  const { value, ci95 } = breakevens[0];
  const ends =
    ci95 && ci95.map((end, i) => (isNumber(end) ? rough(end) : i === 0 ? 'below the range' : 'beyond the range'));
  // Without an upper end, the interval allows that the costs never cross.
  const verb = ci95 && isNumber(ci95[1]) ? 'is' : 'may be';
  return (
    `${name} ${verb} ${extra.find(Boolean) > 0 ? 'cheaper' : 'dearer'} than ${baseline} above about ${lever.at(value)}` +
    (ends ? ` (95% interval: ${ends.join(' to ')})` : '') +
    (breakevens.length > 1 ? ', but the costs cross again' : '')
  );
}

function breakevenFinding(breakeven) {
  const first = breakeven.comparisons
    .filter(comparison => comparison.breakevens.length > 0)
    .sort((a, b) => a.breakevens[0].value - b.breakevens[0].value)[0];
  return first || breakeven.comparisons.length === 1
    ? crossingWords(first || breakeven.comparisons[0], leverOf(breakeven)).replace(/ \(95%[^()]*\)/, '')
    : `No case’s mean cost crosses that of ${breakeven.comparisons[0].baseline}, up to ${leverOf(breakeven).at(breakeven.range[1])}`;
}

function leverChart(breakeven, series, y, marks) {
  return xyChart(series, { title: leverOf(breakeven).title, min: breakeven.range[0], max: breakeven.range[1] }, y, {
    height: 340,
    keyed: true,
    marks: [...marks, { x: breakeven.scenario_value, text: 'the scenario' }],
  });
}

// The baseline is case 0.
function leverSeries(label, index, points, field, scale = () => 1) {
  return {
    label,
    colour: PALETTE[index % PALETTE.length],
    style: index + Math.floor(index / PALETTE.length),
    points: points.map(point => {
      const { mean, ci95 } = point[field];
      return { x: point.value, y: mean * scale(point), half: ci95 ? (ci95[1] - mean) * scale(point) : 0 };
    }),
  };
}

function breakevenFigure(breakeven, title, remark) {
  const { comparisons } = breakeven;
  return figure(
    title,
    remark,
    leverChart(
      breakeven,
      comparisons.map((one, i) =>
        leverSeries(one.case, i + 1, one.points, 'cost_difference', point => 100 / point.baseline_total_cost),
      ),
      { title: 'Total cost over the baseline’s (%)', zero: true },
      [{ y: 0, text: 'break-even' }],
    ),
  );
}

function crossingList(breakeven, known = []) {
  const warnings = new Set(breakeven.comparisons.flatMap(comparison => comparison.warnings));
  return [
    el(
      'ul.prose',
      breakeven.comparisons.map(comparison => el('li', `${crossingWords(comparison, leverOf(breakeven))}.`)),
    ),
    [...warnings].filter(text => !known.some(start => text.startsWith(start))).map(text => warning(text)),
  ];
}

function turnoverSection(run) {
  const { breakeven } = run;
  const figures = [
    retentionFigure(run),
    breakeven &&
      breakevenFigure(
        breakeven,
        breakevenFinding(breakeven),
        'The same quits at other prices, over all replications, with 95% bands. The sizes of the turnover effects stay as in the scenario.',
      ),
  ].filter(Boolean);
  return (
    figures.length > 0 &&
    section(
      'turnover',
      'Turnover',
      run.featuredNote,
      el(figures.length > 1 ? 'div.pair' : 'div', figures),
      breakeven && crossingList(breakeven, ['One replication']),
    )
  );
}

function breakevenPage({ answer }) {
  const { comparisons } = answer;
  const rates = [
    leverSeries(comparisons[0].baseline, 0, comparisons[0].points, 'baseline_turnover_rate'),
    ...comparisons.map((one, i) => leverSeries(one.case, i + 1, one.points, 'turnover_rate')),
  ];
  const [least, most] = d3.extent(
    rates.flatMap(series => series.points),
    point => point.y,
  );
  return {
    headline: breakevenFinding(answer),
    basis: `${plural(comparisons.length + 1, 'case')}, ${plural(answer.replications, 'replication')} at each value of ${answer.vary}.`,
    sections: [
      section(
        'answer',
        'The answer',
        crossingList(answer),
        answer.effects_assumed && warning('The turnover effects are assumptions, not fitted to a roster.'),
      ),
      section(
        'turnover',
        'Turnover',
        el(
          'div.pair',
          breakevenFigure(
            answer,
            `Below the line, a case costs less than ${comparisons[0].baseline}`,
            'With 95% bands.',
          ),
          figure(
            `Turnover runs from ${number(least, 2)} to ${number(most, 2)} a year`,
            'With 95% bands.',
            leverChart(answer, rates, { title: 'Quits a driver-year', zero: true }, []),
          ),
        ),
      ),
    ],
  };
}
