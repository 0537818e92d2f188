// The page of `tlsim optimize`.
/* global el, section, tile, note, warning, controls, table, csvButton, figure, rangePlot, responseFigures,
   paretoFigure, notation, percent, plural, sentenceCase, CHOSEN, GREY */
/* exported searchPage */
'use strict';

const VERDICTS = { met: 'met', unclear: 'too close to tell', broken: 'broken' };

function estimateIn(setting, metric) {
  const found = setting.metrics[metric.name];
  return found ? [found.mean, found.ci95 && (found.ci95[1] - found.ci95[0]) / 2] : [null, null];
}

function searchAnswer({ best, selection, front, exhaustive, settings }, metricOf) {
  const searched = exhaustive ? 'Every setting was tried.' : 'Not every setting was tried, so a better one may exist.';
  if (!best) {
    const faults = new Set(settings.map(setting => setting.reason).filter(Boolean));
    return [
      el(
        'p.prose',
        front.length > 0 && !selection
          ? 'No single setting was asked for: choose one from the front. '
          : 'No setting was shown to keep to the limits. Widen the ranges, or ease a limit. ',
        searched,
      ),
      [...faults].slice(0, 3).map(text => warning(text)),
    ];
  }
  const figureTile = (label, metric, remark) => {
    const [mean, half] = estimateIn(best, metric);
    return tile(label, [metric.amount(mean), el('small', metric.margin(half))], note(remark));
  };
  const goal = metricOf(selection.metric);
  return [
    el(
      'div.tiles',
      figureTile(goal.label, goal, `to be as ${selection.maximize ? 'high' : 'low'} as possible`),
      best.constraints.map(limit => {
        const metric = metricOf(limit.metric);
        const bound =
          'at_least' in limit ? `at least ${metric.amount(limit.at_least)}` : `at most ${metric.amount(limit.at_most)}`;
        return figureTile(metric.label, metric, `${bound}: ${VERDICTS[limit.verdict]}`);
      }),
    ),
    el(
      'p.prose',
      `These figures are from ${plural(best.replications, 'fresh replication')}, which played no part in the choice. `,
      selection.guaranteed &&
        selection.shortlist.length > 1 &&
        `If one of the ${selection.shortlist.length} on the shortlist leads the others by ${goal.gap([selection.indifference, 0])}, ` +
          `it was chosen with ${percent(selection.confidence)} confidence. `,
      searched,
    ),
    !best.confirmed && warning('The fresh replications did not confirm that this setting keeps to its limits.'),
    !selection.guaranteed &&
      warning('The selection stopped at its cap on replications, so another setting on the shortlist may be as good.'),
    selection.undecided.length > 0 &&
      warning(`Passed over, as too close to a limit to tell: ${selection.undecided.map(one => one.name).join('; ')}.`),
    best.warnings.map(text => warning(text)),
  ];
}

function shortlistFigure({ best, selection }, metricOf) {
  if (!best || selection.shortlist.length < 2) return null;
  const metric = metricOf(selection.metric);
  return figure(
    `${best.name} was chosen from a shortlist of ${selection.shortlist.length}`,
    'Means, with 95% intervals, when each left the selection.',
    rangePlot(
      selection.shortlist.map(setting => {
        const [mean, half] = estimateIn(setting, metric);
        return {
          label: setting.name,
          colour: setting.name === best.name ? CHOSEN : GREY,
          text: metric.estimate([mean, half]),
          at: mean * metric.scale,
          whisker: [mean - half, mean + half].map(end => end * metric.scale),
        };
      }),
      metric.title,
    ),
  );
}

function searchPage({ answer, goals, limits, metrics }) {
  const { best, selection } = answer;
  const aims = [
    ...goals,
    ...(selection ? [selection] : []),
    ...limits.map(limit => ({ ...limit, maximize: limit.at_least })),
  ];
  const metricOf = name => {
    const metric = metrics.find(one => one.name === name);
    const means = [...answer.settings, ...(best ? [best] : [])].map(setting => estimateIn(setting, metric)[0]);
    return { ...metric, ...notation(metric, means), maximize: aims.some(aim => aim.metric === name && aim.maximize) };
  };
  const measured = [...new Set(aims.map(aim => aim.metric))].map(metricOf);
  const settings = answer.settings.map(one => ({
    ...one,
    values: { case: one.case, ...one.values },
    sound: one.status === 'feasible',
    estimate: metric => estimateIn(one, metric),
  }));
  const named = ({ name }) => settings.find(setting => setting.name === name);
  const keys = Object.keys(settings[0].values);
  const headlines =
    best &&
    metrics
      .filter(metric => metric.rank === 'headline' && estimateIn(best, metric)[0] !== null)
      .map(metric => metricOf(metric.name));
  return {
    headline: best
      ? `The best setting found is ${best.name}`
      : answer.status === 'feasible'
        ? `${plural(answer.front.length, 'setting')} on the front of ${goals.map(goal => sentenceCase(metricOf(goal.metric).label)).join(' and ')}`
        : 'No setting keeps to the limits',
    basis: `${plural(settings.length, 'setting')} tried, in ${plural(answer.replications_run, 'replication')}. Each ± is a 95% interval.`,
    sections: [
      section('answer', 'The answer', searchAnswer(answer, metricOf)),
      best &&
        section(
          'comparison',
          'The choice',
          shortlistFigure(answer, metricOf),
          table(
            'Figures',
            ['Measure', best.name],
            headlines.map(metric => [metric.title, metric.estimate(estimateIn(best, metric))]),
          ),
        ),
      section(
        'search',
        'The search',
        settings.some(setting => !setting.sound) &&
          note('A setting is ruled out if it was not shown to keep to the limits, or its fleet does not keep up.'),
        responseFigures(settings, measured, limits),
        goals.length > 1
          ? paretoFigure(settings, measured.slice(0, goals.length), {
              front: answer.front.map(named),
              best: best && named(best),
              limits,
            })
          : paretoFigure(settings, measured, { best: best && named(best), limits }),
        controls(
          csvButton('settings.csv', () => [
            [...keys, 'status', ...measured.map(metric => metric.name)],
            ...settings.map(one => [
              ...keys.map(key => one.values[key]),
              one.status,
              ...measured.map(metric => one.estimate(metric)[0]),
            ]),
          ]),
        ),
      ),
    ],
  };
}
